"""Each unit's ages are stored with the plan, so that no page has to read the log."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.dispatch import receiver

from calculations.engine.arrays import Floats, Ints
from calculations.engine.history import StreamHistory
from calculations.engine.imperfect.model import Chains
from calculations.models import Stream
from calculations.refit.deciding import Outcome
from calculations.refit.log import GroupLog, moment_to_datetime
from calculations.refit.publishing import plan_published
from calculations.residual.caveats import Caveat
from calculations.residual.models import StreamAges
from calculations.schedule.paces import meter_pace
from cmms.bulk import replace_rows
from repaircards.meters.latest import is_stale


class _Usage:
    """How fast the units in service run, and how far they have run since the record of them ends."""

    def __init__(self, log: GroupLog) -> None:
        self.log, self.positions = log, np.array(log.in_service, dtype=np.int64)
        self.now = float(math.floor(log.as_of.timestamp()))
        self.recorded_until = np.full(len(self.positions), float(math.floor(log.observed_until.timestamp())))
        self.per_day: list[float | None] = [1.0] * len(self.positions)
        self.stale = np.zeros(len(self.positions), dtype=bool)
        if not log.group.on_calendar:
            self._read_meters()
        self.unrecorded = self.run_since(np.arange(len(self.positions)), self.recorded_until)

    def _read_meters(self) -> None:
        self.paces = [meter_pace(self.log, position) for position in self.log.in_service]
        self.per_day = [pace.per_day if pace else None for pace in self.paces]
        for index, pace in enumerate(self.paces):
            if pace and len(read := pace.counter.moments):
                self.recorded_until[index] = min(self.recorded_until[index], read[-1])
                self.stale[index] = is_stale(moment_to_datetime(read[-1]), self.log.as_of)

    def run_since(self, indices: Ints, moments: Floats) -> Floats:
        if self.log.group.on_calendar:
            clock, units = self.log.clock, self.positions[indices]
            return clock(units, np.full(len(units), self.now)) - clock(units, moments)
        runs = np.full(len(indices), np.nan)
        for row, (index, moment) in enumerate(zip(indices, moments, strict=True)):
            if pace := self.paces[index]:
                then, now = (pace.counter.projected(each, pace.per_day) for each in (moment, self.now))
                runs[row] = now - then
        return runs


def _recorded_ages(stream: Stream, history: StreamHistory) -> Floats:
    """Under imperfect repair, the virtual ages."""
    ages = history.age.copy()
    if model := stream.imperfect_repair:
        virtual = Chains.of(history.lives, history.used.unit).present(model)
        # A unit that has not run since its renewal has no life in the present cycle.
        current = np.isclose(virtual.since_renewal, ages[virtual.unit])
        ages[virtual.unit[current]] = virtual.present[current]
    return ages


def _ages_of(stream: Stream, history: StreamHistory, usage: _Usage) -> StreamAges:
    log, positions = usage.log, usage.positions
    ages = _recorded_ages(stream, history)[positions] + usage.unrecorded
    renewed_at, on_record = history.interval_from[positions], history.interval_known[positions]
    renewed_since = np.flatnonzero(on_record & (renewed_at > usage.recorded_until))
    ages[renewed_since] = usage.run_since(renewed_since, renewed_at[renewed_since])
    ages[history.age_lost[positions]] = np.nan
    caveats = np.select(
        [history.before_gap[positions], ~on_record, usage.stale],
        [Caveat.AGE_SPANS_GAP.value, Caveat.AGE_ASSUMED.value, Caveat.STALE_METER.value],
        "",
    )
    rows = zip(log.in_service, np.maximum(ages, 0).tolist(), usage.per_day, caveats.tolist(), strict=True)
    units = {
        log.units[position].pk: [age, per_day, caveat] if math.isfinite(age) else [None, per_day, ""]
        for position, age, per_day, caveat in rows
    }
    return StreamAges(stream=stream, as_of=log.as_of, units=units)


@receiver(plan_published)
def store_ages(log: GroupLog, outcomes: Sequence[Outcome], **_signal: Any) -> None:
    usage = _Usage(log)
    replace_rows(StreamAges, [_ages_of(outcome.stream, outcome.case.history, usage) for outcome in outcomes])
