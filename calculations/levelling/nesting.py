"""A group's intervals as a repair cycle: each a whole multiple of the next shorter one."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone

from calculations.engine.limits import Bounds
from calculations.engine.planning.cycles import DAYS_A_YEAR, nest
from calculations.engine.planning.jobs import Task
from calculations.levelling.pricing import pricing_of
from calculations.models import Stream
from calculations.models.streams import Control
from calculations.refit.cases import Case
from calculations.refit.deciding import Outcome
from calculations.refit.log import GroupLog, stream_key
from calculations.resources.models import GroupRules

# The search is over whole steps: days, or on a meter this many to the shortest interval.
STEPS_ON_A_METER = 100
MOST_STEPS = 20_000


@dataclass(frozen=True)
class Offer:
    """Figures are for one unit."""

    intervals: list[tuple[Stream, float]]
    yearly_price: float | None  # None where some of the work has no known cost
    yearly_stops: float
    yearly_stops_apart: float

    @property
    def rows(self) -> list[tuple[Stream, str]]:
        return [(stream, stream.group.span(interval)) for stream, interval in self.intervals]


def _nestable(stream: Stream) -> bool:
    return bool(stream.applied_interval) and stream.control != Control.OVERRIDDEN and not stream.unit_waits


def _ceiling(stream: Stream, case: Case) -> float | None:
    """The interval in force met the cap on risk when it was set, and stands until new evidence."""
    cap = stream.advice.risk_limit and max(stream.advice.risk_limit, stream.applied_interval or 0)
    return min(filter(None, (case.row.max_interval, cap)), default=None)


def _offer(log: GroupLog, streams: Sequence[tuple[Stream, Case]], rules: GroupRules) -> Offer | None:
    if len(streams) < 2:
        return None
    streams = sorted(streams, key=lambda pair: pair[0].applied_interval or 0)
    intervals = [stream.applied_interval or 0 for stream, _case in streams]
    step = max(1 if log.group.on_calendar else intervals[0] / STEPS_ON_A_METER, intervals[-1] / MOST_STEPS)
    steps_a_day = log.clock_per_day / step
    tasks, bounds = [], []
    for (stream, case), interval in zip(streams, intervals, strict=True):
        pricing = pricing_of(stream, rules, case)
        if "downtime_cost" in pricing:
            pricing["downtime_cost"] /= steps_a_day
        tasks.append(Task(interval=interval / step, cost=stream.planned_cost, usage=step, **pricing))
        bounds.append(
            Bounds(*(end and end / step for end in (case.row.min_interval, _ceiling(stream, case))))
        )
    if (cycle := nest(tasks, bounds)) is None:
        return None
    return Offer(
        [(stream, steps * step) for (stream, _case), steps in zip(streams, cycle.intervals, strict=True)],
        cycle.yearly_price * steps_a_day if all(stream.has_money for stream, _case in streams) else None,
        cycle.yearly_stops * steps_a_day,
        cycle.yearly_stops_apart * steps_a_day,
    )


def offer_for(rules: GroupRules) -> Offer | None:
    """The cycle in force, or else the one that nesting would give."""
    log = GroupLog(rules.group, timezone.now())
    streams = list(filter(_nestable, rules.group.streams.select_related("element")))
    if nested := [(stream, stream.nested_interval) for stream in streams if stream.nested_interval]:
        nested.sort(key=lambda pair: pair[1])
        yearly_run = DAYS_A_YEAR * log.clock_per_day
        apart = sum(yearly_run / (stream.applied_interval or interval) for stream, interval in nested)
        return Offer(nested, nested[0][0].nesting_price, yearly_run / nested[0][1], apart)
    return _offer(log, [(each, Case(log, stream_key(each.element_id, each.work))) for each in streams], rules)


def nest_group(log: GroupLog, outcomes: Sequence[Outcome], rules: GroupRules) -> None:
    """Sets `nested_interval` on the unsaved streams. The cycle stands while their intervals do."""
    if not rules.nest_cycles:
        return
    chosen = [outcome for outcome in outcomes if _nestable(outcome.stream)]
    was_nested = sum(bool(each.previous and each.previous.nested_interval) for each in outcomes)
    if was_nested == len(chosen) and all(map(_still_holds, chosen)):
        for outcome in chosen:
            for name in ("nested_interval", "nesting_price"):
                setattr(outcome.stream, name, getattr(outcome.previous, name))
    elif offer := _offer(log, [(outcome.stream, outcome.case) for outcome in chosen], rules):
        for stream, interval in offer.intervals:
            stream.nested_interval, stream.nesting_price = interval, offer.yearly_price


def _still_holds(outcome: Outcome) -> bool:
    stream, before = outcome.stream, outcome.previous
    if before is None or not (nested := before.nested_interval):
        return False
    same = (before.applied_interval, before.settings_digest) == (
        stream.applied_interval,
        stream.settings_digest,
    )
    return same and nested <= (_ceiling(stream, outcome.case) or nested)
