"""The laws that a refit would have reached on a past day, against the failures since."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.engine.backtest import Backtest, backtest, combined
from calculations.engine.lives import Lives
from calculations.models import GroupPlan, Stream
from calculations.refit.answers import Answer, answers
from calculations.refit.cases import Case
from calculations.refit.log import GroupLog, stream_key
from calculations.refit.prior import learn_prior
from calculations.streams.lives import log_of
from cmms.days import start_of
from cmms.web.display import as_text
from directories.models.base import plausible_year
from repaircards.models import Card, Kind


@dataclass(frozen=True)
class Tested:
    stream: Stream
    law: str
    fitted_failures: int
    result: Backtest


@dataclass(frozen=True)
class Replay:
    date: dt.date
    tested: list[Tested]
    untested: list[Stream]  # with no law on that day, or no service since
    result: Backtest  # of all tested streams


def suggested_date(streams: Sequence[Stream]) -> dt.date | None:
    """The day by which two thirds of their groups' failures had come."""
    groups = {stream.group_id for stream in streams}
    failures = Card.objects.filter(kind=Kind.FAILURE, equipment__group__in=groups).order_by("started_at")
    moments = failures.filter(started_at__lt=start_of(GroupPlan.day())).values_list("started_at", flat=True)
    return timezone.localdate(moments[count * 2 // 3]) if (count := moments.count()) else None


@np.errstate(all="ignore")
def replay(streams: Sequence[Stream], date: dt.date) -> Replay:
    """Nothing from `date` on reaches a fit, not even by way of the prior that the plant's streams share."""
    _check(date)
    earlier = {group.pk: GroupLog(group, start_of(date)) for group in {stream.group for stream in streams}}
    known = {(pk, key): Case(log, key) for pk, log in earlier.items() for key in log.history.streams()}
    prior = learn_prior(start_of(date))
    places = {stream: (stream.group_id, stream_key(stream.element_id, stream.work)) for stream in streams}
    cases = {stream: known[place] for stream, place in places.items() if place in known}
    # With no interval in force there is no lower bound, which is a caution and not a prediction.
    found = answers(list(cases.values()), [None] * len(cases), prior)
    whole = {group: log_of(group) for group in {stream.group for stream in cases}}
    tested = {}
    for stream, answer in zip(cases, found, strict=True):
        if (law := answer.advice.law) is None:
            continue
        later = _lives_since(date, Case(whole[stream.group], answer.case.key), answer)
        if len(later.exit):
            failures = (
                answer.repairs.failures
                if answer.model and answer.repairs
                else answer.case.history.lives.failures[0]
            )
            tested[stream] = Tested(stream, law.name, int(failures), backtest(law, later, failures))
    untested = [stream for stream in streams if stream not in tested]
    return Replay(date, list(tested.values()), untested, combined([each.result for each in tested.values()]))


def _check(date: dt.date) -> None:
    try:
        plausible_year(date)
    except ValidationError as refusal:
        raise ValidationError({"date": refusal.messages}) from refusal
    if date >= (last_day := GroupPlan.day()):
        message = _("Choose a day before %(day)s, where the log ends.") % {"day": as_text(last_day)}
        raise ValidationError({"date": message})


def _lives_since(date: dt.date, case: Case, answer: Answer) -> Lives:
    """A life that spans the date enters at its age then."""
    # A second early, because a card with a date and no time lies at midnight.
    cut, spells, clock = start_of(date).timestamp() - 1, case.history.used, case.log.clock
    lives, kept = case.history.lives, spells.closed > cut
    if answer.model:
        lives, kept = case.chains.in_virtual_age(answer.model), kept & case.chains.known
    run_before = clock(spells.unit, np.clip(cut, spells.opened, spells.closed)) - clock(
        spells.unit, spells.opened
    )
    # A unit that has stood still since can fail all the same.
    entry = np.minimum(lives.entry + run_before, lives.exit * (1 - 1e-9))
    columns = lives.exit, lives.failed, entry, lives.weight, np.maximum(lives.last_working, entry)
    return Lives.of(*(column[kept] for column in columns))
