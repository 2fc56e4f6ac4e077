"""The norm that applies to a figure."""

from django.utils.translation import gettext_lazy as _

from calculations.indicators.models import SHARES, Indicator, Norm
from calculations.reports.owned import ManagersRecords
from directories.models import Location

# The aim that Sharma et al. give, until the plant sets its own.
REACTIVE_TARGET = 0.1


class Targets:
    def __init__(self) -> None:
        self.parents = dict(Location.objects.values_list("pk", "parent"))
        self._norms = {
            (norm.indicator, norm.group_id, norm.location_id): (
                norm.target / 100 if norm.indicator in SHARES else norm.target
            )
            for norm in Norm.objects.all()
        }
        self._norms.setdefault((Indicator.REACTIVE, None, None), REACTIVE_TARGET)

    def around(self, location: int | None) -> list[int]:
        """The location and those that it is inside, nearest first."""
        chain: list[int] = []
        while location is not None and location not in chain:
            chain.append(location)
            location = self.parents.get(location)
        return chain

    def of(self, group: int | None, location: int | None, *, is_part: bool) -> dict[str, float]:
        """A group's norm wins, then the nearest location's. `is_part` marks fewer units than the two name."""
        places = [(g, place) for g in (group, None) for place in (*self.around(location), None)]
        found = {}
        for indicator in Indicator:
            # A count of orders holds for the whole that it was set for, not for each part of it.
            tried = ([] if is_part else places[:1]) if indicator == Indicator.BACKLOG else places
            if keys := [key for place in tried if (key := (indicator, *place)) in self._norms]:
                found[indicator.value] = self._norms[keys[0]]
        return found


class Norms(ManagersRecords):
    name = "norms"
    model = Norm
    empty = _("No norms yet. Add one, and every figure that misses it is marked.")
    fields = columns = ("indicator", "target", "group", "location")
    search = ("group__code", "location__code")
    list_template = "calculations/indicators/norms.html"
