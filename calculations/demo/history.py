"""The synthetic mill's log: units that fail by their true laws under fixed intervals."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal

import numpy as np
from django.utils import timezone

from calculations.demo.plant import ACCIDENTS, Fleet, Mode
from calculations.refit.log import DEPTHS
from cmms.days import start_of
from directories.models import Element, Equipment, FailureType
from repaircards.models import Card, Kind

ACCIDENTS_PER_DAY = 1 / 9000


class UnitLog:
    def __init__(
        self,
        unit: Equipment,
        fleet: Fleet,
        elements: Mapping[str | None, Element],
        types: Mapping[str, FailureType],
        random: np.random.Generator,
    ) -> None:
        self.unit, self.modes, self.elements, self.types, self.random = (
            unit,
            fleet.modes,
            elements,
            types,
            random,
        )

    def cards(self, born: dt.date, until: dt.date) -> Iterator[Card]:
        """Days count from `born`."""
        end = (until - born).days - 1
        renewed = [0.0] * len(self.modes)
        fails = [self._failure_age(mode, 0) for mode in self.modes]
        due = [self._wait(mode) for mode in self.modes]
        while (day := min(*fails, *due)) < end:
            failed = day in fails
            index = (fails if failed else due).index(day)
            mode = self.modes[index]
            yield self._card(mode, failed, start_of(born) + dt.timedelta(days=day))
            if failed and mode.element is None:  # patched, not renewed
                fails[index] = renewed[index] + self._failure_age(mode, day - renewed[index])
                continue
            for other, included in enumerate(self.modes):
                if mode.element in (None, included.element) and DEPTHS[mode.work] >= DEPTHS[included.work]:
                    renewed[other] = day
                    fails[other], due[other] = (
                        day + self._failure_age(included, 0),
                        day + self._wait(included),
                    )
        for day in self.random.uniform(0, end, self.random.poisson(ACCIDENTS_PER_DAY * end)):
            cause = self.types[str(self.random.choice(ACCIDENTS))]
            moment = start_of(born) + dt.timedelta(days=day)
            yield self._finished(Card(kind=Kind.FAILURE, failure_type=cause), moment, 1800, 6)

    def _failure_age(self, mode: Mode, age: float) -> float:
        hazard = (age / mode.scale) ** mode.shape + self.random.exponential()
        return mode.scale * hazard ** (1 / mode.shape)

    def _wait(self, mode: Mode) -> float:
        """Crews are a little early or late."""
        return mode.interval * self.random.uniform(0.9, 1.05) if mode.interval else np.inf

    def _card(self, mode: Mode, failed: bool, moment: dt.datetime) -> Card:
        element = self.elements.get(mode.element)
        if failed:
            card = Card(kind=Kind.FAILURE, element=element, failure_type=self.types[mode.failure])
            card.description = mode.symptom
            return self._finished(card, moment, *mode.failed)
        day_shift = start_of(moment.date()) + dt.timedelta(hours=int(self.random.integers(7, 12)))
        return self._finished(Card(kind=mode.work, element=element), day_shift, *mode.planned)

    def _finished(self, card: Card, moment: dt.datetime, cost: int, hours: float) -> Card:
        card.equipment, card.completed = self.unit, True
        card.started_at = moment.replace(second=0, microsecond=0)
        card.finished_at = card.started_at + dt.timedelta(
            minutes=5 * round(12 * hours * self.random.lognormal(0, 0.3))
        )
        card.finished_at = min(card.finished_at, timezone.now())
        card.cost = Decimal(round(cost * self.random.lognormal(0, 0.2)))
        return card
