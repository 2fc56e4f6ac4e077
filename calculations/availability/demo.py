"""Some of the pumps' failures and maintenance follow a spell of degraded running."""

import datetime as dt

import numpy as np

from repaircards.models import Card, Kind

ORDER = 70
SEED = 2021
SHARES = {Kind.FAILURE: 0.5, Kind.MAINTENANCE: 0.15}


def populate() -> None:
    random, marked = np.random.default_rng(SEED), []
    for kind, share in SHARES.items():
        for card in Card.objects.filter(equipment__group__code="PUMP", kind=kind, completed=True).order_by(
            "pk"
        ):
            if random.random() < share:
                card.degraded_since = card.started_at - dt.timedelta(hours=int(random.uniform(24, 480)))
                marked.append(card)
    Card.objects.bulk_update(marked, ["degraded_since"])
