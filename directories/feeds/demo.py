"""The synthetic mill's two feed pumps hang on separate breakers, but on one transformer."""

from directories.feeds.models import UnitFeed
from directories.models import Equipment

FEEDS = {
    "Q-101": ["T-101"],
    "T-101": ["Q-102", "Q-103"],
    "Q-102": ["P-111", "F-107"],
    "Q-103": ["P-112", "C-101"],
}


def populate() -> None:
    units = Equipment.objects.in_bulk(field_name="serial")
    for feeder, fed in FEEDS.items():
        for serial in fed:
            UnitFeed.objects.create(feeder=units[feeder], fed=units[serial])
