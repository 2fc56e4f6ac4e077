"""The statistics behind one stream, worked out when asked for. Its tabs and the API show the same ones."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calculations.calculators.registry import Data
from calculations.calculators.subjects.fitting import compare
from calculations.engine import recurrence
from calculations.engine.correction.rate import CorrectedRate, corrected_rate
from calculations.engine.correction.tables import Coefficients
from calculations.engine.decision import Advice, Basis, Question, ShapePrior, decide
from calculations.engine.decision.comparing import Influence, engineer_influence
from calculations.engine.imperfect.fitting import VirtualAgeFit, fit_likelier_kind
from calculations.engine.lives import Lives
from calculations.models import PlantPrior, Stream
from calculations.streams.lives import case_of
from cmms.accounts.models import User
from directories.models import Equipment, Strategy

PATCHED = (Strategy.MINIMAL, Strategy.IMPERFECT)


@dataclass(frozen=True)
class WorseUnit:
    equipment: Equipment
    failures: int
    expected: float  # had it failed like the others
    p_value: float


@dataclass(frozen=True)
class UnitAge:
    equipment: Equipment
    age: float
    virtual_age: float
    renew_at: float | None  # in real age


class Evidence:
    def __init__(self, stream: Stream, user: User | None) -> None:
        self.stream, self.user, self.case = stream, user, case_of(stream)

    @cached_property
    def plant_prior(self) -> ShapePrior:
        return PlantPrior.load()

    @property
    def question(self) -> Question:
        return self.case.question(self.stream.stepped_from, self.stream.law)

    @cached_property
    def lives(self) -> Lives:
        """In the ages that the law goes by: virtual ones under imperfect repair."""
        model = self.stream.imperfect_repair
        return self.case.chains.known_in_virtual_age(model) if model else self.case.history.lives

    @cached_property
    @np.errstate(all="ignore")
    def laws(self) -> Data | None:
        """As the calculator `compare-laws` gives them."""
        return compare({"lives": self.lives}) if self.lives.failed.any() else None

    @cached_property
    def influence(self) -> Influence | None:
        if self.stream.basis not in (Basis.ENGINEER, Basis.DATA_AND_ENGINEER):
            return None
        return engineer_influence(self.lives, self.question, self.plant_prior)

    @cached_property
    def without_estimate(self) -> Advice:
        return decide(self.lives, [replace(self.question, prior=None)], self.plant_prior)[0]

    @cached_property
    def _histories(self) -> recurrence.Histories:
        return recurrence.Histories.of(self.case.history.lives, self.case.history.used.unit)

    @cached_property
    def laplace(self) -> recurrence.Trend | None:
        return recurrence.laplace_test(self._histories)

    @cached_property
    def mean_cumulative(self) -> recurrence.MeanCumulative | None:
        return recurrence.mean_cumulative(self._histories) if len(self._histories.time) else None

    @cached_property
    def worse_units(self) -> list[WorseUnit]:
        found = self.stream.worse_units
        units = Equipment.visible_to(self.user).filter(pk__in=list(found), group=self.stream.group_id)
        return [WorseUnit(unit, **found[str(unit.pk)]) for unit in units]

    @cached_property
    def corrections(self) -> dict[Coefficients, CorrectedRate]:
        lives = self.case.history.lives
        return (
            {source: corrected_rate(lives, source) for source in Coefficients} if lives.failed.any() else {}
        )

    @cached_property
    def repairs(self) -> VirtualAgeFit | None:
        """Also under minimal repair, to show whether a change of strategy would have grounds."""
        return fit_likelier_kind(self.case.chains) if self.case.strategy in PATCHED else None

    @cached_property
    def unit_ages(self) -> list[UnitAge]:
        if (model := self.stream.imperfect_repair) is None:
            return []
        log, ages, real = self.case.log, self.case.chains.present(model), self.case.history.age
        virtual = dict(zip(ages.unit.tolist(), ages.present.tolist(), strict=True))
        last_seen = dict(zip(ages.unit.tolist(), ages.since_renewal.tolist(), strict=True))
        visible = set(Equipment.visible_to(self.user).filter(group=log.group).values_list("pk", flat=True))
        rows = []
        for position in log.in_service:
            unit, age = log.units[position], float(real[position])
            if unit.pk in visible and np.isfinite(age):
                in_this_cycle = np.isclose(last_seen.get(position, np.nan), age)
                _renewed, wait = self.stream.unit_waits.get(
                    str(unit.pk), (None, self.stream.applied_interval)
                )
                rows.append(UnitAge(unit, age, virtual[position] if in_this_cycle else age, wait))
        return sorted(rows, key=lambda row: -row.virtual_age)
