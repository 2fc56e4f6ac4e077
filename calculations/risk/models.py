import math
from itertools import pairwise
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.engine.management import risk_matrix
from cmms.models import Record

MOST_EDGES = 7


class Band(models.TextChoices):
    """In the order of the engine's bands."""

    NEGLIGIBLE = "negligible", _("Negligible")
    TOLERABLE = "tolerable", _("Tolerable")
    UNDESIRABLE = "undesirable", _("Undesirable")
    INTOLERABLE = "intolerable", _("Intolerable")


def default_frequencies() -> list[float]:
    return [0.01, 0.03, 0.1, 0.3, 1]


def default_consequences() -> list[float]:
    return [1000, 3000, 10_000, 30_000]


def default_limits() -> list[float]:
    return [100, 1000, 5000]


def _rises(edges: Any) -> bool:
    if not isinstance(edges, list) or not 1 <= len(edges) <= MOST_EDGES:
        return False
    plain = all(type(edge) in (int, float) and 1e-9 <= edge <= 1e15 and math.isfinite(edge) for edge in edges)
    return plain and all(low < high for low, high in pairwise(edges))


class RiskPolicy(Record):
    """The plant's one row."""

    class Consequence(models.TextChoices):
        COST = "cost", _("Cost of a failure")
        HOURS = "hours", _("Hours down after a failure")

    consequence = models.CharField(
        _("consequence"), max_length=10, choices=Consequence, default=Consequence.COST
    )
    frequency_edges = models.JSONField(_("edges of frequency"), default=default_frequencies)
    consequence_edges = models.JSONField(_("edges of consequence"), default=default_consequences)
    limits = models.JSONField(_("limits of the bands"), default=default_limits)
    # Rows of Band values, rarest first. If empty, the limits decide.
    bands = models.JSONField(_("bands, cell by cell"), default=list, blank=True)

    class Meta:
        verbose_name = _("risk matrix")

    def __str__(self) -> str:
        return str(_("Risk matrix"))

    @classmethod
    def load(cls) -> Self:
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    def matrix(self) -> risk_matrix.RiskMatrix:
        edges = self.frequency_edges, self.consequence_edges
        if not self.bands:
            return risk_matrix.RiskMatrix.from_limits(*edges, self.limits)
        bands = [[risk_matrix.Band(Band.values.index(band)) for band in row] for row in self.bands]
        return risk_matrix.RiskMatrix(*edges, bands)

    def problems(self) -> dict[str, Any]:
        rising = _("Give 1 to %(most)d numbers above zero, each larger than the last.") % {"most": MOST_EDGES}
        problems: dict[str, Any] = {
            name: rising
            for name in ("frequency_edges", "consequence_edges")
            if not _rises(getattr(self, name))
        }
        if not _rises(self.limits) or len(self.limits) != len(Band) - 1:
            problems["limits"] = _("Give three numbers above zero, each larger than the last.")
        if problems:
            return problems
        try:
            self.matrix()
        except (ValueError, TypeError):
            size = {"rows": len(self.frequency_edges) + 1, "columns": len(self.consequence_edges) + 1}
            message = _(
                "Give %(rows)d rows of %(columns)d bands that never fall as frequency or consequence rises."
            )
            return {"bands": message % size}
        return {}
