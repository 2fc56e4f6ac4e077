"""A stream's lives and prices, put as a question to the engine."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.engine import strategies
from calculations.engine.decision import EngineerPrior, Question, Sureness, WearOut
from calculations.engine.history import NO_EVENT, StreamHistory, StreamKey
from calculations.engine.imperfect.model import Chains
from calculations.engine.strategies import Policy
from calculations.refit.log import GroupLog, strategy_of
from calculations.refit.prices import Prices, prices_of
from directories.models import Cost, Strategy
from directories.models.costs import DAYS_IN


@dataclass
class Case:
    log: GroupLog
    key: StreamKey

    def __post_init__(self) -> None:
        self.history: StreamHistory = self.log.history.stream(self.key)
        self.prices: Prices = prices_of(self.log, self.key)
        self.row: Cost = self.log.costs.get(self.key) or Cost()
        self.strategy: Strategy = strategy_of(self.key, self.row)

    def question(self, in_force: float | None, law: str) -> Question:
        return Question(self.policy, in_force, self._prior(), self.row.max_failure_probability, law)

    @property
    def money_policy(self) -> Policy:
        """Readiness costs what replacement by age does, and imperfect repair falls back on minimal repair."""
        stand_ins = {Strategy.READINESS: Strategy.AGE, Strategy.IMPERFECT: Strategy.MINIMAL}
        strategy, money = strategies.Strategy(stand_ins.get(self.strategy, self.strategy)), self.prices.money
        return Policy(strategy, money.planned.value, money.failure.value)

    @property
    def policy(self) -> Policy:
        if self.strategy != Strategy.READINESS:
            return self.money_policy
        hours, mission = self.prices.hours, self.row.mission_time or 0.0
        per_hour = self.log.clock_per_day / 24
        downtimes = hours.planned.value * per_hour, hours.failure.value * per_hour
        return Policy(strategies.Strategy.READINESS, *downtimes, mission)

    @cached_property
    def chains(self) -> Chains:
        return Chains.of(self.history.lives, self.history.used.unit)

    @property
    def estimated_life(self) -> float | None:
        """The engineer's, on the group's clock. Years say nothing about a meter that has not moved yet."""
        life, period = self.row.prior_mean_life, self.row.prior_life_unit
        if not (life and period):
            return life
        if not (self.log.group.on_calendar or len(self.history.lives.exit)):
            return None
        return life * DAYS_IN[period] * self.log.clock_per_day

    def _prior(self) -> EngineerPrior | None:
        row = self.row
        if not (self.estimated_life or row.prior_wear_out):
            return None
        wear_out = WearOut(row.prior_wear_out) if row.prior_wear_out else None
        return EngineerPrior(
            self.estimated_life, wear_out, sureness=Sureness(row.prior_sureness or "fairly_sure")
        )

    @cached_property
    def settings_digest(self) -> str:
        """Changes with what a planner sets for this stream."""
        ignored = ("id", "version", "created_at", "correction")  # none of them bears on the interval
        values = {field.name: getattr(self.row, field.attname) for field in Cost._meta.fields}
        # Empty fields are left out, so that a release that adds one moves no interval.
        stated = sorted((name, str(value)) for name, value in values.items() if value and name not in ignored)
        return _digest(repr(stated).encode())

    @cached_property
    def lives_digest(self) -> str:
        """Changes with the cards that bear on this stream, and not with the mere passing of time."""
        lives, ended = self.history.lives, self.history.used.closing_event != NO_EVENT
        columns = np.column_stack([lives.entry, lives.exit, lives.last_working, lives.failed])[ended]
        money = self.prices.money
        return _digest(np.append(columns, [money.planned.value, money.failure.value]).round(6).tobytes())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
