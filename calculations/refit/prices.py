"""What planned work and a failure cost: from the cost row, else the cards, else an assumed ratio."""

from dataclasses import dataclass
from decimal import Decimal

from calculations.engine.arrays import Bools, Floats
from calculations.engine.history import StreamKey
from calculations.models import Source
from calculations.refit.log import GroupLog

ASSUMED_RATIO = 5.0
ASSUMED_PLANNED_HOURS = 4.0


@dataclass(frozen=True)
class Figure:
    value: float
    source: Source

    @property
    def known(self) -> float | None:
        return None if self.source == Source.ASSUMED else self.value


@dataclass(frozen=True)
class Pair:
    planned: Figure
    failure: Figure


@dataclass(frozen=True)
class Prices:
    money: Pair  # with neither cost known, in units of one planned job
    hours: Pair


def prices_of(log: GroupLog, key: StreamKey) -> Prices:
    row, own = log.costs.get(key), log.history.events_of(key)
    planned, failed = own & ~log.events.failed, own & log.events.failed
    durations = (log.card_finishes - log.events.moment) / 3600
    return Prices(
        money=_completed(
            _figure(row.planned_cost if row else None, log.card_costs, planned),
            _figure(row.failure_cost if row else None, log.card_costs, failed),
            default_planned=1.0,
        ),
        hours=_completed(
            _figure(row.planned_hours if row else None, durations, planned),
            _figure(row.failure_hours if row else None, durations, failed),
            default_planned=ASSUMED_PLANNED_HOURS,
        ),
    )


def _figure(stated: float | Decimal | None, on_cards: Floats, chosen: Bools) -> Figure | None:
    if stated:
        return Figure(float(stated), Source.COST_ROW)
    # On a card, zero means "not booked" far more often than "free", and less than zero is a credit note.
    booked = on_cards[chosen & (on_cards > 0)]
    return Figure(float(booked.mean()), Source.CARDS) if len(booked) else None


def _completed(planned: Figure | None, failure: Figure | None, default_planned: float) -> Pair:
    planned = planned or Figure(failure.value / ASSUMED_RATIO if failure else default_planned, Source.ASSUMED)
    return Pair(planned, failure or Figure(planned.value * ASSUMED_RATIO, Source.ASSUMED))
