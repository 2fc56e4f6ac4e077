"""The log of a scope in a period, cut into the lines of a table."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.indicators.ledger import Ledger
from calculations.indicators.models import MORE_IS_BETTER
from calculations.indicators.norms import Targets
from calculations.indicators.period import last_year
from calculations.indicators.tally import Tally
from calculations.reports.scope import PeriodForm, Scope
from cmms.web.display import as_text, number
from directories.models import Equipment, Group, Location
from directories.models.locations import locations_open_to


@dataclass(frozen=True)
class Line:
    subject: Any
    tally: Tally
    query: Mapping[str, Any]  # chooses its cards
    targets: Mapping[str, float]

    def misses(self, indicator: str) -> bool:
        value, target = getattr(self.tally, indicator), self.targets.get(indicator)
        if value is None or target is None or abs(value - target) <= 1e-9 * target:
            return False
        return value < target if indicator in MORE_IS_BETTER else value > target

    @property
    def missed(self) -> list[str]:
        return [indicator for indicator in self.targets if self.misses(indicator)]


class View:
    def __init__(self, scope: Scope, first: dt.date, last: dt.date) -> None:
        self.scope, self.first, self.last = scope, first, last
        self.ledger = Ledger(scope.units, first, last)
        self.query = {**scope.query, "from": first, "to": last}
        self.subtitle = f"{as_text(first)} – {as_text(last)} · {scope}"
        self._targets = Targets()

    @classmethod
    def of(cls, form: PeriodForm) -> Self:
        return cls(form.scope, *last_year(*form.days))

    @cached_property
    def total(self) -> Line:
        return self._line(self.scope.equipment, None, {})

    def by_unit(self) -> list[Line]:
        units = enumerate(self.ledger.units)
        return [self._line(unit, [position], {"equipment": unit.serial}) for position, unit in units]

    def by_group(self) -> list[Line]:
        members = self._members(lambda unit: [unit.group])
        groups = sorted(members, key=lambda group: group.code)
        return [self._line(group, members[group], {"group": group.code}) for group in groups]

    def by_location(self) -> list[Line]:
        """Each takes in the locations inside it."""
        members = self._members(lambda unit: self._targets.around(unit.location_id))
        above = self._targets.around(self.scope.location.pk)[1:] if self.scope.location else []
        locations = Location.visible_to(self.scope.user).filter(pk__in=members).exclude(pk__in=above)
        in_tree = sorted(locations, key=lambda place: self._targets.around(place.pk)[::-1])
        return [self._line(place, members[place.pk], {"location": place.code}) for place in in_tree]

    def _members(self, belongs_to: Callable[[Equipment], Iterable[Any]]) -> dict[Any, list[int]]:
        members = defaultdict(list)
        for position, unit in enumerate(self.ledger.units):
            for owner in belongs_to(unit):
                members[owner].append(position)
        return members

    def _line(self, subject: Any, positions: Sequence[int] | None, narrower: dict[str, str]) -> Line:
        if isinstance(subject, Equipment):
            targets = self._targets.of(subject.group_id, subject.location_id, is_part=True)
        else:
            group = subject if isinstance(subject, Group) else self.scope.group
            place = subject if isinstance(subject, Location) else self.scope.location
            limited = place is None and locations_open_to(self.scope.user) is not None
            is_part = limited or self.scope.equipment is not None
            targets = self._targets.of(
                group.pk if group else None, place.pk if place else None, is_part=is_part
            )
        return Line(subject, self.ledger.tally(positions), self.query | narrower, targets)

    @property
    def gaps(self) -> list[str]:
        """The days of the period on which cards were not kept."""
        names = defaultdict(list)
        for group in sorted({unit.group for unit in self.ledger.units}, key=str):
            if days := group.unrecorded_days(self.first, min(self.last, timezone.localdate())):
                names[days].append(str(group))
        message = _("No record was kept from %(first)s to %(last)s, so that time is not counted: %(groups)s.")
        return [
            message % {"first": as_text(first), "last": as_text(last), "groups": ", ".join(groups)}
            for (first, last), groups in names.items()
        ]

    @property
    def notes(self) -> list[str]:
        tally, notes = self.total.tally, [_("A dash means that the log cannot tell. It is never a zero.")]
        notes += self.gaps
        if count := tally.untimed:
            message = ngettext(
                "%(count)s card has no duration, so downtime and MTTR leave it out.",
                "%(count)s cards have no duration, so downtime and MTTR leave them out.",
                count,
            )
            notes.append(message % {"count": number(count)})
        if count := tally.unpriced:
            message = ngettext(
                "%(count)s card has no cost, so costs leave it out.",
                "%(count)s cards have no cost, so costs leave them out.",
                count,
            )
            notes.append(message % {"count": number(count)})
        if count := tally.accident_count:
            message = ngettext(
                "%(count)s of the failures is an accident.", "%(count)s of the failures are accidents.", count
            )
            notes.append(message % {"count": number(count)})
        return notes
