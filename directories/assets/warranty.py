import datetime as dt
from dataclasses import dataclass
from enum import StrEnum, auto

from django.utils import timezone

from directories.models import Equipment

ENDS_SOON_DAYS = 60


class Cover(StrEnum):
    COVERED = auto()
    ENDING = auto()
    EXPIRED = auto()


@dataclass(frozen=True)
class Warranty:
    state: Cover
    until: dt.date
    days_left: int


def warranty_of(unit: Equipment, on: dt.date | None = None) -> Warranty | None:
    """As it stands on a day, today by default. The last day is still covered."""
    if unit.warranty_until is None:
        return None
    days = (unit.warranty_until - (on or timezone.localdate())).days
    state = Cover.EXPIRED if days < 0 else Cover.ENDING if days <= ENDS_SOON_DAYS else Cover.COVERED
    return Warranty(state, unit.warranty_until, max(days, 0))
