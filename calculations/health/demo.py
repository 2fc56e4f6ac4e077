"""A few flaws for the data health page, of kinds that leave the lives in the fits as they were."""

import datetime as dt
from typing import Any

from calculations.health.models import KeywordRule
from directories.models import FailureType
from repaircards.models import Card

RULES = [
    ("Seal leaks", "leak* shaft, seal* leak*", "Mechanical seal", "Seal leak"),
    ("Broken belts", "belt*, no airflow", "V-belts", "Belt broken"),
]
FREE_TEXT = {
    "Seal leak": ["SEAL LEAKING BADLY", "leak at shaft, DE side", "puddle under pump again"],
    "Belt broken": ["belts snapped on night shift", "No airflow - fitted new set"],
}


def populate() -> None:
    for name, words, element, failure in RULES:
        failure_type = FailureType.objects.get(name=failure)
        KeywordRule.objects.create(name=name, words=words, element=element, failure_type=failure_type)
    for failure, texts in FREE_TEXT.items():
        for card, text in zip(_oldest(failure), texts, strict=False):
            Card.objects.filter(pk=card.pk).update(failure_type=None, description=text)
    for card in _oldest("Inverter fault")[:2]:
        _copy(card)
    for card in _oldest("Bearing worn")[:1]:
        # While the unit is down its clock stands still, so the second card adds no life.
        later = card.started_at + dt.timedelta(hours=1)
        _copy(card, started_at=later, cost=380, description="Contractor called in to pull the bearing")
    Card.objects.filter(pk__in=[card.pk for card in _oldest("Sensor fault")[:2]]).update(cost=None)


def _oldest(failure: str) -> list[Card]:
    return list(Card.objects.filter(failure_type__name=failure).order_by("started_at")[:3])


def _copy(card: Card, **changes: Any) -> None:
    vars(card).update(changes, id=None)
    Card.objects.bulk_create([card])
