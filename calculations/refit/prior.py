"""Learning what the plant's streams share, at the start of a full run."""

import datetime as dt
import hashlib
import logging
from collections.abc import Iterator

from calculations.engine.decision import ShapePrior, learn_shape_prior, shape_evidence
from calculations.refit.records import Records
from cmms.status.outages import outage_of
from directories.models import Group

logger = logging.getLogger(__name__)

# The prior is two numbers, which this many streams settle. More would only delay the other workers.
ENOUGH_STREAMS = 500
GROUPS_AT_ONCE = 20


def learn_prior(as_of: dt.datetime | None) -> ShapePrior:
    evidence: list[list[float]] = []
    for found in _evidence_by_group(as_of):
        evidence += filter(None, found)
        if len(evidence) >= ENOUGH_STREAMS:
            break
    return learn_shape_prior(evidence)


def _evidence_by_group(as_of: dt.datetime | None) -> Iterator[list[list[float] | None]]:
    """In an order that is as good as random, and that a new group does not reshuffle."""
    codes = dict(Group.objects.values_list("pk", "code"))
    order = sorted(codes, key=lambda pk: hashlib.sha256(codes[pk].encode()).digest())
    for first in range(0, len(order), GROUPS_AT_ONCE):
        records = Records(order[first : first + GROUPS_AT_ONCE], as_of)
        for group in records.groups:
            try:
                history = records.log_of(group).history
                yield [shape_evidence(history.stream(key).lives)[0] for key in history.streams()]
            except Exception as problem:
                if outage_of(problem):
                    raise
                logger.exception("Group %s is left out of the plant's prior.", group.code)
