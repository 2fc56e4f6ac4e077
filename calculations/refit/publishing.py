"""A group's fits, schedule and revisions, written together so that nobody sees half a plan."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.dispatch import Signal

from calculations.engine.limits import Limit
from calculations.models import Job, Revision, Stream
from calculations.models.streams import Control
from calculations.refit.deciding import Outcome
from calculations.refit.log import GroupLog
from calculations.schedule.writing import stored_rows, write_jobs
from cmms.bulk import replace_rows

# Sent with `log`, `outcomes` and `revisions` inside the transaction that publishes a group's plan.
plan_published = Signal()
# Sent after a batch of groups, except in the middle of a full run. For work on the plant as a whole.
plans_refitted = Signal()

Task = tuple[int | None, str]  # element id and work


def publish(log: GroupLog, outcomes: Sequence[Outcome], jobs: Sequence[Job]) -> list[Revision]:
    """Call inside a transaction, holding the group's lease."""
    streams = _write_streams(log, outcomes)
    ids = {task: stream.pk for task, stream in streams.items()}
    for job in jobs:
        job.stream_id = None if job.plan_id else ids.get((job.element_id, job.work))
    old_jobs = stored_rows(Job.with_included.filter(group=log.group))
    write_jobs(old_jobs, jobs)
    before, after = _next_dates(old_jobs), _next_dates(jobs)
    revisions = []
    for outcome in outcomes:
        task = (outcome.stream.element_id, outcome.stream.work)
        if revision := _revision(outcome, before[task], after[task]):
            revisions.append(revision)
    Revision.objects.bulk_create(revisions)
    plan_published.send(Revision, log=log, outcomes=outcomes, revisions=revisions)
    return revisions


def _write_streams(log: GroupLog, outcomes: Sequence[Outcome]) -> dict[Task, Stream]:
    kept = [outcome.stream for outcome in outcomes if outcome.previous]
    if gone := set(log.group.streams.order_by().values_list("pk", flat=True)) - {each.pk for each in kept}:
        Stream.objects.filter(pk__in=gone).delete()
    replace_rows(Stream, kept)
    Stream.objects.bulk_create([outcome.stream for outcome in outcomes if not outcome.previous])
    return {(outcome.stream.element_id, outcome.stream.work): outcome.stream for outcome in outcomes}


def _next_dates(jobs: Iterable[Any]) -> dict[Task, dict[int, str]]:
    dates: dict[Task, dict[int, str]] = defaultdict(dict)
    for job in jobs:
        if job.is_next and not job.plan_id:
            dates[job.element_id, job.work][job.equipment_id] = job.due_on.isoformat()
    return dates


def _revision(outcome: Outcome, before: dict[int, str], after: dict[int, str]) -> Revision | None:
    stream, previous = outcome.stream, outcome.previous
    old_interval = previous.applied_interval if previous else stream.current_interval
    units = sorted(before.keys() | after.keys())
    moves = [
        [unit, before.get(unit), after.get(unit)] for unit in units if before.get(unit) != after.get(unit)
    ]
    interval_moved = old_interval != stream.applied_interval
    is_news = _override_of(previous) != _override_of(stream) or (
        previous and previous.decision != stream.decision
    )
    if not (moves or interval_moved or is_news):
        return None
    causes = _causes(stream, previous)
    if not causes and not stream.group.on_calendar:
        causes = {"further_service": 1}  # a reading
    return Revision(
        group=stream.group,
        element_id=stream.element_id,
        work=stream.work,
        as_of=outcome.case.log.as_of,
        decision=stream.decision,
        old_interval=old_interval,
        new_interval=stream.applied_interval,
        interval_moved=interval_moved,
        limit=stream.limit,
        causes=causes,
        note=stream.note if causes.keys() & {"overridden", "approved"} else "",
        moves=moves,
    )


def _override_of(stream: Stream | None) -> tuple[float | None, str] | None:
    return (stream.applied_interval, stream.note) if stream and stream.control == Control.OVERRIDDEN else None


def _causes(stream: Stream, previous: Stream | None) -> dict[str, int]:
    if previous is None:
        return {"first_fit": stream.failures} | ({"overridden": 1} if _override_of(stream) else {})
    decided = {
        "overridden": stream.control == Control.OVERRIDDEN and _override_of(stream) != _override_of(previous),
        "override_ended": previous.control == Control.OVERRIDDEN and stream.control != previous.control,
        "approved": stream.verdict_id != previous.verdict_id
        and stream.applied_interval != previous.applied_interval,
        "nested": stream.nested_interval != previous.nested_interval,
    }
    failures, renewals = stream.failures - previous.failures, stream.censored - previous.censored
    cards_changed = stream.lives_digest != previous.lives_digest
    settings_changed = stream.settings_digest != previous.settings_digest
    causes = {
        "new_failures": max(failures, 0),
        "fewer_failures": max(-failures, 0),
        "work_done": max(renewals, 0) if cards_changed else 0,
        "cards_corrected": cards_changed and not settings_changed and failures == 0 and renewals <= 0,
        "settings_changed": settings_changed,
        "law_changed": stream.law != previous.law and not settings_changed,
        "units_changed": stream.units != previous.units,
        "further_service": stream.stepped_as_of > previous.stepped_as_of
        and not (cards_changed or settings_changed)
        and stream.exposure >= previous.exposure,
        "less_service": stream.exposure < previous.exposure and not (cards_changed or settings_changed),
        "further_step": previous.limit == Limit.STEP
        and stream.applied_interval not in (None, previous.applied_interval)
        and not any(decided.values()),
        "earlier_end": stream.stepped_as_of < previous.stepped_as_of,
    }
    if not stream.group.on_calendar and (causes["further_service"] or causes["less_service"]):
        causes |= {"further_service": False, "less_service": False, "readings": True}
    return {cause: int(count) for cause, count in (causes | decided).items() if count}
