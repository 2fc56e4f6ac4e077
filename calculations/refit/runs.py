"""Refits: of the groups that are marked, and of the whole plant."""

import datetime as dt
import logging
import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import F, Max, Q
from django.utils import timezone

from calculations.engine.decision import ShapePrior, learn_shape_prior, shape_evidence
from calculations.engine.lives import Lives
from calculations.levelling.arranging import arrange_group
from calculations.levelling.models import levelled_units
from calculations.levelling.nesting import nest_group
from calculations.models import GroupPlan, PlantPrior, Revision, StaleMark, Stream
from calculations.refit.cases import Case
from calculations.refit.deciding import Outcome, decide_streams
from calculations.refit.leases import Lease
from calculations.refit.log import GroupLog, stream_key
from calculations.refit.publishing import publish
from calculations.resources.setting import Setting
from calculations.schedule.forecast import forecast
from cmms.days import start_of
from directories.models import Group
from repaircards.models.cards import CLOCK_SKEW, Card

logger = logging.getLogger(__name__)

RETRY_AFTER = dt.timedelta(minutes=1)
WAIT_SECONDS = 0.2


@dataclass
class Result:
    refitted: list[Group] = field(default_factory=list)
    failed: list[Group] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)


def recalculate(as_of: dt.datetime | None = None) -> Result:
    """A full run, which also refreshes the plant's shared prior. Waits for groups that others hold."""
    requests = list(StaleMark.objects.filter(group=None).values_list("pk", flat=True))
    result, waiting = Result(), set(Group.objects.values_list("pk", flat=True))
    learn = True
    while waiting:
        claimed = _refit(waiting, as_of, result, learn_prior=learn)
        learn = learn and not claimed
        waiting = set(Group.objects.filter(pk__in=waiting - claimed).values_list("pk", flat=True))
        if waiting:
            time.sleep(WAIT_SECONDS)
    StaleMark.objects.filter(pk__in=requests).delete()
    return result


def refit_stale_groups() -> Result:
    """The worker's duty. Cards that arrive meanwhile are taken in by one more round, however many."""
    if StaleMark.objects.filter(group=None).exists():
        recalculate()
    result = Result()
    while marked := _marked_groups():
        if not _refit(marked, None, result):
            break  # whoever holds them looks for marks again when done
    return result


def move_ages_forward() -> None:
    """One full run a day: soon after midnight, or as soon as a machine that was off is back."""
    outdated = GroupPlan.objects.filter(calculated_at__lt=start_of(timezone.localdate()), failed_at=None)
    if outdated.exists():
        recalculate()


def _marked_groups() -> set[int]:
    existing = Group.objects.values("pk")
    orphans = StaleMark.objects.filter(group__isnull=False).exclude(group__in=existing)
    if orphans.exists():
        orphans.delete()
    marks = StaleMark.objects.filter(group__isnull=False)
    # After a failure a group rests, unless someone has changed it since.
    rested = Q(group__plan__failed_at=None) | Q(group__plan__failed_at__lt=timezone.now() - RETRY_AFTER)
    due = marks.filter(rested | Q(created_at__gt=F("group__plan__failed_at")))
    return set(due.values_list("group", flat=True).distinct())


def _refit(
    group_ids: Collection[int], as_of: dt.datetime | None, result: Result, learn_prior: bool = False
) -> set[int]:
    """Refit those of the groups that are free, and return their ids."""
    with Lease() as lease:
        groups = lease.claim(group_ids)
        if groups:
            _Run(lease, groups, as_of, result).perform(learn_prior)
        return {group.pk for group in groups}


class _Run:
    def __init__(self, lease: Lease, groups: list[Group], as_of: dt.datetime | None, result: Result) -> None:
        self.lease, self.result = lease, result
        # The marks are read before the records, so a write that this run misses keeps its mark.
        self.marks: dict[int | None, list[int]] = defaultdict(list)
        for pk, group_id in StaleMark.objects.filter(group__in=groups).values_list("pk", "group"):
            self.marks[group_id].append(pk)
        self.groups = list(Group.objects.filter(pk__in=[group.pk for group in groups]))
        self.fixed_as_of = as_of
        self.setting = Setting()

    def perform(self, learn_prior: bool) -> None:
        cases: dict[GroupLog, list[Case]] = {}
        for group in self.groups:
            with self._isolated(group):
                log = GroupLog(group, self.fixed_as_of or _now_or_latest_card(group))
                cases[log] = [Case(log, key) for key in log.history.streams()]
        everything = [case for each in cases.values() for case in each]
        prior = _learn_prior(everything) if learn_prior else PlantPrior.load()
        for log, outcomes in self._decide(cases, prior):
            with self._isolated(log.group):
                self._publish(log, outcomes)

    def _decide(
        self, cases: dict[GroupLog, list[Case]], prior: ShapePrior
    ) -> Iterator[tuple[GroupLog, list[Outcome]]]:
        """All streams in one pass; should that fail, group by group, so that one stops no other."""
        stored = Stream.objects.filter(group__in=[log.group for log in cases]).order_by()
        previous = {(each.group_id, stream_key(each.element_id, each.work)): each for each in stored}

        def decided(chosen: list[Case]) -> list[Outcome]:
            return decide_streams(
                chosen, [previous.get((case.log.group.pk, case.key)) for case in chosen], prior
            )

        outcomes: dict[GroupLog, list[Outcome]] = {log: [] for log in cases}
        try:
            for outcome in decided([case for each in cases.values() for case in each]):
                outcomes[outcome.case.log].append(outcome)
        except Exception:
            outcomes = {}
            for log, own in cases.items():
                with self._isolated(log.group):
                    outcomes[log] = decided(own)
        return iter(outcomes.items())

    def _publish(self, log: GroupLog, outcomes: list[Outcome]) -> None:
        nest_group(log, outcomes, self.setting.rules_of(log.group.pk))
        # A plan as of another day is a what-if, which neither uses nor spends pins and placements.
        is_live = self.fixed_as_of is None or log.today == timezone.localdate()
        levelled = levelled_units(self.setting, log.units) if is_live else set()
        jobs = forecast(log, outcomes, levelled)
        findings = {"as_of": log.as_of, "last_card_at": log.last_card_at, "log_looks_ended": log.looks_ended}
        with transaction.atomic():
            if not self.lease.hand_back(log.group, calculated_at=timezone.now(), failed_at=None, **findings):
                return
            if is_live:
                jobs = arrange_group(log, jobs, levelled)
            revisions = publish(log, outcomes, jobs)
            StaleMark.objects.filter(pk__in=self.marks[log.group.pk]).delete()
        self.result.refitted.append(log.group)
        self.result.revisions += revisions

    @contextmanager
    def _isolated(self, group: Group) -> Iterator[None]:
        """A group that fails keeps its old plan and is tried again; the others go on."""
        self.lease.renew()
        try:
            yield
        except Exception:
            logger.exception("The refit of group %s failed.", group.code)
            if not self.marks[group.pk]:
                StaleMark.objects.create(group=group)
            self.lease.hand_back(group, failed_at=timezone.now())
            self.result.failed.append(group)


def _now_or_latest_card(group: Group) -> dt.datetime:
    """A card from a phone whose clock is ahead still counts in the refit that it triggered."""
    now = timezone.now()
    ahead = Card.objects.filter(equipment__group=group, started_at__range=(now, now + CLOCK_SKEW))
    latest = ahead.aggregate(latest=Max("started_at"))["latest"]
    return latest + dt.timedelta(seconds=1) if latest else now


def _learn_prior(cases: Sequence[Case]) -> ShapePrior:
    prior = learn_shape_prior(shape_evidence(Lives.joined([case.history.lives for case in cases])))
    PlantPrior.store(prior)
    return prior
