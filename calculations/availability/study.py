"""The figures of the Markov model, for the page and the API. Times are calendar days."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.availability.spells import read_record
from calculations.engine import availability as markov
from calculations.engine.availability import DEGRADED, FAILED, NORMAL, Rates, Shortfall, Tally
from calculations.refit.log import GroupLog
from directories.models import Equipment, Group

FEW_CHANGES = 5
WHAT_IF_FACTORS = (0.25, 0.5, 1, 2, 4)
_CHANGES = {
    "normal_to_failed": (NORMAL, FAILED, _("Normal to failed")),
    "normal_to_degraded": (NORMAL, DEGRADED, _("Normal to degraded")),
    "degraded_to_failed": (DEGRADED, FAILED, _("Degraded to failed")),
    "degraded_to_normal": (DEGRADED, NORMAL, _("Degraded, put right")),
    "failed_to_normal": (FAILED, NORMAL, _("Failed, repaired")),
}


class Lack(models.TextChoices):
    """The values are the engine's."""

    NO_RUNNING_TIME = (
        "no_running_time",
        _("No running time is on record. Enter when the units were commissioned."),
    )
    NO_FAILURES = "no_failures", _("No failure is on record, so there is no failure rate to work from.")
    NO_DOWNTIME = "no_downtime", _("No failure has a duration yet. Enter when the repairs were finished.")
    UNFINISHED = "unfinished", _("No spell down, or none degraded, has ended yet, so its length is unknown.")


@dataclass(frozen=True)
class Transition:
    name: str
    label: str
    count: int
    days: float  # spent in the state that it leaves
    rate: float | None  # a day


@dataclass(frozen=True)
class WhatIf:
    maintenance_rate: float
    availability: float
    mean_time_to_failure: float | None
    is_today: bool

    @property
    def days(self) -> float | None:
        return 1 / self.maintenance_rate if self.maintenance_rate else None


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


class Model:
    """Every figure is None where the log cannot tell, and `shortfall` says why."""

    def __init__(self, tally: Tally, has_durations: bool) -> None:
        found = tally.rates()
        if isinstance(found, Rates) and not has_durations:
            found = Shortfall.NO_DOWNTIME
        self.tally, self.failures = tally, int(tally.transitions[:, FAILED].sum())
        self.rates = found if isinstance(found, Rates) else None
        self.shortfall = None if isinstance(found, Rates) else Lack(found.value)
        self.degrades = bool(tally.exposure[DEGRADED])

    @cached_property
    def steady_state(self) -> dict[str, float] | None:
        shares = markov.steady_state(self.rates).tolist() if self.rates else None
        return dict(zip(("normal", "degraded", "failed"), shares, strict=True)) if shares else None

    @property
    def availability(self) -> float | None:
        return 1 - self.steady_state["failed"] if self.steady_state else None

    @property
    def mean_time_to_failure(self) -> float | None:
        return _finite(markov.mean_time_to_failure(self.rates)) if self.rates else None

    @property
    def transitions(self) -> list[Transition]:
        counts, days = self.tally.transitions, self.tally.exposure
        return [
            Transition(
                name, str(label), int(counts[start, end]), float(days[start]), getattr(self.rates, name, None)
            )
            for name, (start, end, label) in _CHANGES.items()
            if self.degrades or DEGRADED not in (start, end)
        ]

    @property
    def is_thin(self) -> bool:
        return self.rates is not None and (
            self.failures < FEW_CHANGES
            or (self.degrades and self.tally.transitions[DEGRADED].sum() < FEW_CHANGES)
        )


class Study(Model):
    def __init__(
        self, group: Group, units: QuerySet[Equipment], days: float | None, put_right_in: float | None
    ) -> None:
        self.record = read_record(GroupLog(group, timezone.now()), set(units.values_list("pk", flat=True)))
        super().__init__(markov.tally_spells(chain(*self.record.spells.values())), self.record.timed > 0)
        self._days, self._put_right_in = days, put_right_in

    @cached_property
    def over_time(self) -> list[dict[str, float]]:
        """From a normal start; by default, until the curve has settled."""
        if (rates := self.rates) is None:
            return []
        slowest = rates.failed_to_normal
        if self.degrades:
            slowest = min(slowest, rates.degraded_to_failed + rates.degraded_to_normal or slowest)
        days = np.linspace(0, self._days or 5 / slowest, 101)
        return [
            {"day": day, "availability": 1 - failed, "normal": normal}
            for day, (normal, _degraded, failed) in zip(
                days.tolist(), markov.state_probabilities(rates, days).tolist(), strict=True
            )
        ]

    @cached_property
    def what_if(self) -> list[WhatIf]:
        if not (self.rates and self.degrades):
            return []
        today = self.rates.degraded_to_normal
        usual = today or self.rates.degraded_to_failed
        asked = [1 / self._put_right_in] if self._put_right_in else []
        tried = sorted({today, *asked, *(usual * factor for factor in WHAT_IF_FACTORS)})
        return [
            WhatIf(rate, float(share), _finite(time), rate == today)
            for rate, share, time in zip(tried, *markov.maintenance_what_if(self.rates, tried), strict=True)
        ]

    @cached_property
    def units(self) -> list[tuple[Equipment, Model]]:
        """Least available first."""
        each = [
            (unit, Model(markov.tally_spells(spells), self.record.timed > 0))
            for unit, spells in self.record.spells.items()
        ]
        return sorted(each, key=lambda pair: (pair[1].availability is None, pair[1].availability or 0))
