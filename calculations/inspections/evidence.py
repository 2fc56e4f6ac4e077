"""From the log, the cost row and the answers to what is known about one inspection."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, astuple, replace
from functools import cached_property
from typing import Any

import numpy as np
from django.db.models import Model

from calculations.engine.arrays import Bools, Floats
from calculations.engine.decision.advice import Basis
from calculations.engine.history import WHOLE_UNIT, Depth, StreamKey
from calculations.engine.inspections.cycle import Terms
from calculations.engine.inspections.shocks import Shocks
from calculations.engine.inspections.standby import UncertainRate
from calculations.inspections.knowledge import Knowledge
from calculations.inspections.models import InspectionAnswers
from calculations.inspections.terms import LifeBasis
from calculations.models import Source
from calculations.refit.deciding import Outcome
from calculations.refit.log import WORKS, GroupLog
from directories.models import Cost, Strategy, Work
from directories.models.costs import DAYS_IN, Sureness

FEWEST_FAILURES = 2
# An estimate weighs as much as this many failures, which matches its spread in the fits.
_WORTH: dict[str, float] = {Sureness.GUESS: 3, Sureness.FAIRLY_SURE: 6, Sureness.SURE: 40}
_FITTED = (Basis.DATA, Basis.DATA_AND_ENGINEER, Basis.ENGINEER)


class Evidence:
    def __init__(
        self, log: GroupLog, row: Cost, answers: InspectionAnswers | None, outcomes: Sequence[Outcome]
    ) -> None:
        self.log, self.row, self.answers = log, row, answers or InspectionAnswers()
        self.outcomes, self.element = outcomes, row.element_id or WHOLE_UNIT
        self.inspected: Bools = log.events.inspected & (log.events.element == self.element)

    @cached_property
    def watched(self) -> list[Outcome]:
        """The streams whose failures this inspection is for."""
        own = [each for each in self.outcomes if each.case.key.element == self.element]
        reached = list(own)
        if self.element == WHOLE_UNIT:
            covered = {row.element_id for row in self.log.cost_rows if row.work == Work.INSPECTION}
            reached += [each for each in self.outcomes if each.stream.element_id not in covered]
        hidden = self.log.events.hidden & self.log.events.failed
        return (
            [each for each in reached if (self.log.history.events_of(each.case.key) & hidden).any()]
            or [each for each in own if each.stream.failures]
            or sorted(own, key=lambda each: abs(each.case.key.depth - Depth.REPAIR))[:1]
        )

    @property
    def renewal(self) -> StreamKey:
        """The work that makes the inspected thing new."""
        return StreamKey(
            self.element, max((each.case.key.depth for each in self.watched), default=Depth.REPAIR)
        )

    @property
    def renewal_outcome(self) -> Outcome | None:
        return next((each for each in self.outcomes if each.case.key == self.renewal), None)

    @property
    def check_cost(self) -> float | None:
        return float(self.row.planned_cost or 0) or self._usual(self.log.card_costs)

    @property
    def check_hours(self) -> float | None:
        return self.row.planned_hours or self._usual((self.log.card_finishes - self.log.events.moment) / 3600)

    def _usual(self, on_cards: Floats) -> float | None:
        booked = on_cards[self.inspected & (on_cards > 0)]
        return float(booked.mean()) if len(booked) else None

    @property
    def repair_cost(self) -> float | None:
        if self.answers.repair_cost:
            return float(self.answers.repair_cost)
        prices = [each.case.prices.money for each in self.watched]
        # A stated cost of failure includes lost production, which is charged by the day here.
        costs = [
            each.planned.known or (each.failure.source == Source.CARDS and each.failure.value)
            for each in prices
        ]
        return float(np.mean(known)) if (known := [cost for cost in costs if cost]) else None

    @property
    def repair_hours(self) -> float | None:
        known = [hours for each in self.watched if (hours := each.case.prices.hours.failure.known)]
        return self.row.failure_hours or (float(np.mean(known)) if known else None)

    @property
    def has_pace(self) -> bool:
        return self.log.group.on_calendar or bool(self.log.typical_usage())

    @property
    def settings_digest(self) -> str:
        own = [_stated(self.row), _stated(self.answers), self.log.group.clock, self.log.group.pk]
        return _digest([own, [_stated(each.case.row) for each in self.watched if each.case.row.pk]])

    @property
    def lives_digest(self) -> str:
        priced = self.check_cost is not None
        return _digest([priced, [(tuple(each.case.key), each.case.lives_digest) for each in self.watched]])

    def knowledge(self) -> Knowledge:
        row, answers, per_day = self.row, self.answers, self.log.clock_per_day
        loss = float(answers.loss_per_day or 0)
        assumed = 0.0
        if not (loss or row.current_interval) and row.failure_cost and row.failure_hours:
            assumed = float(row.failure_cost) * 24 / row.failure_hours
        terms = Terms(
            inspection_cost=self.check_cost or 0.0,
            downtime_cost=(loss or assumed) / per_day,
            repair_cost=self.repair_cost or 0.0,
            inspection_time=(self.check_hours or 0) * per_day / 24,
            repair_time=(self.repair_hours or 0) * per_day / 24,
            detection=answers.detection or 1.0,
            test_damage=answers.test_damage or 0.0,
            damage_detection=1.0 if answers.damage_detection is None else answers.damage_detection,
        )
        renewal_row = self.log.costs.get(self.renewal) or Cost()
        known = Knowledge(
            terms=asdict(terms),
            per_day=per_day,
            current_interval=row.current_interval or row.max_interval,
            check_limits=[row.min_interval, row.max_interval],
            replacement_limits=[renewal_row.min_interval, renewal_row.max_interval],
            renewal_work=WORKS[self.renewal.depth],
            has_pace=self.has_pace,
            loss_is_assumed=bool(assumed),
            shows_itself=answers.shows_itself,
            stands_by=answers.stands_by,
            ownership_rate=float(answers.ownership_per_day or 0) / per_day or None,
            horizon=answers.horizon,
            failures=sum(each.stream.failures for each in self.watched),
        )
        if answers.life == InspectionAnswers.Life.UNKNOWN:
            return known
        return self._with_shocks(self._with_life(known))

    def _with_life(self, known: Knowledge) -> Knowledge:
        prior = self._prior()
        rate = self._rate(prior, known.failures)
        known = replace(known, rate=list(astuple(rate)) if rate else None)
        only = self.watched[0].stream if len(self.watched) == 1 else None
        if only and only.advice.basis in _FITTED and self._ages(self.watched[0]):
            basis = LifeBasis.ESTIMATE if only.advice.basis == Basis.ENGINEER else LifeBasis.LAW
            advice = only.advice
            return replace(
                known, basis=basis.value, family=advice.family, law_parameters=advice.law_parameters
            )
        if rate:
            return replace(known, basis=(LifeBasis.ESTIMATE if prior else LifeBasis.RATE).value)
        if only and only.advice.basis == Basis.LOWER_BOUND and (law := only.advice.law):
            bound = {"rate": 1 / float(law.mean())}
            return replace(known, basis=LifeBasis.BOUND.value, family="exponential", law_parameters=bound)
        return known

    def _ages(self, outcome: Outcome) -> bool:
        """Where a repair only patches, the fitted law is not that of the life after it."""
        renews = outcome.case.strategy not in (Strategy.MINIMAL, Strategy.IMPERFECT)
        own = outcome.case.key.element == self.element
        return renews and own and self.answers.life == InspectionAnswers.Life.LOG

    def _prior(self) -> UncertainRate | None:
        row, life = self.row, self.row.prior_mean_life
        if life and row.prior_life_unit:
            life *= DAYS_IN[row.prior_life_unit] * self.log.clock_per_day
        if not life and len(self.watched) == 1:
            row, life = self.watched[0].case.row, self.watched[0].case.estimated_life
        worth = _WORTH[row.prior_sureness or Sureness.FAIRLY_SURE]
        return UncertainRate(worth, worth * life) if life else None

    def _rate(self, prior: UncertainRate | None, failures: int) -> UncertainRate | None:
        streams = [each.stream for each in self.watched]
        # The fitted rate allows for undetected time and for the correction; the time on record does not.
        fitted = sum(stream.failure_rate or 0 for stream in streams)
        exposure = failures / fitted if failures and fitted else max((s.exposure for s in streams), default=0)
        if prior:
            return prior.updated(failures, exposure)
        return UncertainRate(failures, exposure) if failures >= FEWEST_FAILURES and fitted else None

    def _with_shocks(self, known: Knowledge) -> Knowledge:
        rate, shape = self.answers.shock_rate, self.answers.damage_shape
        shocks = rate and shape and known.mean_life and Shocks.matching(known.mean_life, rate, shape)
        return replace(known, shocks=list(astuple(shocks))) if shocks else known


def _stated(record: Model) -> list[tuple[str, str]]:
    fields = [each.attname for each in record._meta.fields]
    values = {name: getattr(record, name) for name in fields if name not in ("id", "version", "created_at")}
    return [(name, str(value)) for name, value in values.items() if value not in (None, "")]


def _digest(content: Any) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()
