"""The refit of a few groups by one worker."""

import datetime as dt
import logging
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import IntegrityError, transaction
from django.utils import timezone

from calculations.engine.decision import ShapePrior
from calculations.levelling.arranging import arrange_group
from calculations.levelling.models import movable_units
from calculations.levelling.nesting import nest_group
from calculations.models import PlantPrior, Revision, StaleMark, Stream
from calculations.refit.cases import Case
from calculations.refit.deciding import Outcome, decide_streams
from calculations.refit.leases import Lease
from calculations.refit.log import GroupLog, stream_key
from calculations.refit.publishing import plans_refitted, publish
from calculations.refit.records import Records
from calculations.resources.setting import Setting
from calculations.schedule.forecast import forecast
from cmms.bulk import delete_rows
from cmms.status.outages import outage_of
from directories.models import Group

logger = logging.getLogger(__name__)


@dataclass
class Result:
    """What this process did. Other workers may have shared the run."""

    refitted: list[Group] = field(default_factory=list)
    failed: list[Group] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)


def refit(group_ids: Collection[int], as_of: dt.datetime | None, result: Result) -> list[int]:
    """Refit those of the groups that are free, and return their ids."""
    with Lease() as lease:
        claimed = lease.claim(group_ids)
        if claimed:
            _Batch(lease, claimed, as_of, result).perform()
    if claimed and not StaleMark.run_is_under_way():
        plans_refitted.send(Result)
    return claimed


class _Batch:
    def __init__(self, lease: Lease, group_ids: list[int], as_of: dt.datetime | None, result: Result) -> None:
        self.lease, self.result = lease, result
        # The marks are read before the records, so a write that this run misses keeps its mark.
        self.marks: dict[int | None, list[int]] = defaultdict(list)
        for pk, group_id in StaleMark.objects.filter(group__in=group_ids).values_list("pk", "group"):
            self.marks[group_id].append(pk)
        self.records = Records(group_ids, as_of)
        self.fixed_as_of = as_of
        self.setting = Setting()
        self.levelled = set(
            movable_units(self.setting).filter(group__in=group_ids).values_list("pk", flat=True)
        )

    def perform(self) -> None:
        cases: dict[GroupLog, list[Case]] = {}
        for group in self.records.groups:
            with self._isolated(group):
                log = self.records.log_of(group)
                cases[log] = [Case(log, key) for key in log.history.streams()]
        for log, outcomes in self._decide(cases, PlantPrior.load()):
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
        except Exception as problem:
            if outage_of(problem):
                raise
            outcomes = {}
            for log, own in cases.items():
                with self._isolated(log.group):
                    outcomes[log] = decided(own)
        return iter(outcomes.items())

    def _publish(self, log: GroupLog, outcomes: list[Outcome]) -> None:
        nest_group(log, outcomes, self.setting.rules_of(log.group.pk))
        # A plan as of another day is a what-if, which neither uses nor spends pins and placements.
        is_live = self.fixed_as_of is None or log.today == timezone.localdate()
        levelled = self.levelled & {unit.pk for unit in log.units} if is_live else set()
        jobs = forecast(log, outcomes, self.records.orders, levelled)
        findings = {"as_of": log.as_of, "last_card_at": log.last_card_at, "log_looks_ended": log.looks_ended}
        with transaction.atomic():
            if not self.lease.hand_back(log.group, calculated_at=timezone.now(), failed_at=None, **findings):
                return
            if is_live:
                jobs = arrange_group(log, jobs, levelled)
            revisions = publish(log, outcomes, jobs)
            delete_rows(StaleMark, self.marks[log.group.pk])
            if self.fixed_as_of is None and log.today < timezone.localdate():
                StaleMark.objects.create(group=log.group)  # midnight has passed, so this plan is yesterday's
        self.result.refitted.append(log.group)
        self.result.revisions += revisions

    @contextmanager
    def _isolated(self, group: Group) -> Iterator[None]:
        """A group that fails keeps its old plan and is tried again; the others go on."""
        self.lease.renew()
        try:
            yield
        except Exception as problem:
            if outage_of(problem):
                raise  # no fault of the group's
            if isinstance(problem, IntegrityError) and self._has_changed(group):
                return  # the plan named a record that was deleted meanwhile, whose mark brings another refit
            logger.exception("The refit of group %s failed.", group.code)
            if not self.marks[group.pk]:
                StaleMark.objects.create(group=group)
            self.lease.hand_back(group, failed_at=timezone.now())
            self.result.failed.append(group)

    def _has_changed(self, group: Group) -> bool:
        return StaleMark.objects.filter(group=group).count() > len(self.marks[group.pk])
