"""From a switching rate to a date in the schedule, and a meter that can bring it forward."""

import datetime as dt
import math

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.fixed_plans.models import FixedPlan
from calculations.refit.log import GroupLog, stream_key
from calculations.schedule.paces import LONGEST_WAIT
from calculations.studies.kind import Change, Proposal, Save
from calculations.studies.models import Study, StudyChange
from cmms.accounts.models import User
from cmms.web.display import as_text, number
from directories.models import Element, Equipment, Work
from repaircards.meters.latest import in_service
from repaircards.meters.models import Meter, Reading

READ_EVERY_DAYS = 365


def _earlier(bank: Equipment) -> tuple[FixedPlan | None, Meter | None]:
    """The plan that an earlier study made for this bank, and its meter."""
    change = StudyChange.objects.filter(plan__equipment=bank).last()
    plan = change.plan if change else None
    name = (plan.meter if plan else "") or _("Contactor cycles")
    return plan, bank.meters.filter(name__iexact=name, kind=Meter.Kind.USAGE).first()


def cycles_read(bank: Equipment | None, element: Element | None) -> float:
    """On the contactors now fitted: the meter counts on when they are renewed."""
    if bank is None or (meter := _earlier(bank)[1]) is None:
        return 0.0
    log = GroupLog(bank.group, timezone.now())
    position = log.units.index(bank)
    counter = log.counters(meter.name)[position]
    if not len(counter.moments):
        return 0.0
    renewed = log.history.stream(stream_key(element.pk if element else None, Work.REPAIR)).interval_from[
        position
    ]
    before = counter.projected(renewed, per_day=0) if renewed > counter.moments[0] else 0.0
    return float(counter.totals[-1] - before)


def _run_on(study: Study) -> dt.date:
    return timezone.localdate(study.created_at)


def due_on(study: Study) -> dt.date | None:
    days = study.result[study.inputs["controller"]]["days_to_rated_cycles"]
    return None if days is None or days > LONGEST_WAIT else _run_on(study) + dt.timedelta(math.floor(days))


def propose(study: Study, user: User | None) -> Proposal:
    bank, due = in_service(study.units.all()).first(), due_on(study)
    if bank is None:
        return Proposal(notes=[_("Run it again with the bank chosen, and its contactors can get a date.")])
    if due is None:
        return Proposal(notes=[_("The contactors switch too seldom to need a date.")])
    earlier, meter = _earlier(bank)
    name, used = meter.name if meter else _("Contactor cycles"), study.result["used_cycles"]
    days, left = (due - _run_on(study)).days, study.inputs["rated_cycles"] - used
    element = Element.objects.filter(pk=study.result["element_id"], group=bank.group).first()
    timing = {
        "element": element,
        # Any other work on no element would count as renewing the whole bank.
        "work": Work.REPAIR if element else Work.INSPECTION,
        "starts_on": _run_on(study),
        "every": max(days, 1),
        "period": "days",
        "every_usage": left if days else None,
        "meter": name if days else "",
        # What is left of part-worn contactors is no interval for their successors.
        "ends_on": due if used or not days else None,
        "paused": False,
    }
    plan = earlier or FixedPlan(title=_("Renew the contactors"), group=bank.group, equipment=bank)
    if earlier and all(getattr(plan, field) == value for field, value in timing.items()):
        return Proposal(notes=[_("The fixed plan “%(plan)s” has this date.") % {"plan": plan.title}])

    def add_meter(save: Save) -> Meter:
        fields = {"kind": Meter.Kind.USAGE, "unit": _("cycles"), "stale_after_days": READ_EVERY_DAYS}
        added = save(Meter(equipment=bank, name=name, **fields))
        if study.inputs["used_cycles"] is not None:
            save(Reading(equipment=bank, meter=added, read_at=study.created_at, value=used))
        return added

    def set_plan(save: Save) -> FixedPlan:
        for field, value in timing.items():
            setattr(plan, field, value)
        return save(plan)

    names = {
        "bank": bank,
        "meter": name,
        "plan": plan.title,
        "date": as_text(due),
        "left": number(max(left, 0)),
    }
    changes = [] if meter else [Change(_("Add the meter “%(meter)s” to %(bank)s.") % names, add_meter)]
    text = (
        _("Move the fixed plan “%(plan)s” of %(bank)s to %(date)s, or sooner after %(left)s more cycles.")
        if earlier
        else _("Schedule “%(plan)s” on %(bank)s for %(date)s, or sooner after %(left)s more cycles.")
    )
    notes = [_("Two readings of the meter give its real pace, which can bring the date forward.")]
    if timing["ends_on"]:
        notes.append(_("The date is for the contactors now fitted. Run the study again after renewing them."))
    return Proposal([*changes, Change(text % names, set_plan)], notes)
