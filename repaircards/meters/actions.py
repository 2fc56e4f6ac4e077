"""Recording a reading, by form, API or import."""

import datetime as dt

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.web.display import as_text
from directories.models import Equipment
from repaircards.meters.models import Meter, Reading, with_unit
from repaircards.meters.usage import surge_of
from repaircards.models import WorkOrder
from repaircards.orders.templates import create_order, template_for

# An older reading is history, and opens no work order. Friday's round may be typed in on Monday.
NEWS_FOR = dt.timedelta(days=4)


def _wait_for_turn(reading: Reading) -> None:
    """Two readings that each agree with the record may still contradict each other."""
    Equipment.objects.select_for_update(no_key=True).filter(pk=reading.equipment_id).order_by("pk").first()


@transaction.atomic
def record_reading(reading: Reading) -> Reading:
    _wait_for_turn(reading)
    reading.clean()
    _refuse_likely_slip(reading)
    for wrong in reading.corrects():
        wrong.disregarded = True
        wrong.save()
    if reading.is_usage and (after := reading.later().first()) and reading.is_corrected_by(after):
        reading.disregarded = True
    if reading.meter and _is_new_crossing(reading, reading.meter):
        reading.order = _order_for(reading, reading.meter)
    reading.save()
    return reading


@transaction.atomic
def delete_reading(reading: Reading) -> None:
    _wait_for_turn(reading)
    if problems := reading.gap_problems():
        raise ValidationError(list(problems.values()))
    reading.delete()


def _refuse_likely_slip(reading: Reading) -> None:
    """A digit too many would issue every job that is due by usage before anyone read a warning."""
    if reading.note or reading.disregarded or not (before := reading.earlier().first()):
        return
    if reading.outruns_time_since(before):
        message = _(
            "The meter would have run more hours than have passed since it read %(value)s. "
            "Check the digits and the date. If they are right, say so in the note."
        )
        raise ValidationError({"value": message % {"value": before.value_text}})
    if reading.leaps_from(before) and surge_of(reading):
        message = _(
            "This is many times the last reading, %(value)s, and far beyond the usual usage. "
            "Check the digits. If it is right, say so in the note."
        )
        raise ValidationError({"value": message % {"value": before.value_text}})


def _is_new_crossing(reading: Reading, meter: Meter) -> bool:
    """The meter is beyond a limit now, and nothing has been ordered since it was last within it."""
    limit = meter.limit_passed(reading.value)
    if limit is None or reading.order_id or reading.disregarded or reading.equipment.is_retired:
        return False
    if reading.read_at < timezone.now() - NEWS_FOR or reading.later().exists():
        return False
    within = Q(value__lte=limit) if reading.value > limit else Q(value__gte=limit)
    latest = reading.earlier().filter(within | Q(order__isnull=False)).first()
    return latest is None or meter.limit_passed(latest.value) != limit


def _order_for(reading: Reading, meter: Meter) -> WorkOrder:
    unit, limit = reading.equipment, meter.limit_passed(reading.value) or 0.0
    names = {
        "meter": meter,
        "value": reading.value_text,
        "limit": with_unit(limit, meter.unit),
        "date": as_text(reading.read_at),
    }
    template = meter.template or template_for(unit.group, meter.element, meter.work)
    finding = _("%(meter)s read %(value)s on %(date)s; its limit is %(limit)s.") % names
    return create_order(
        template,
        title=(_("%(meter)s out of limits: %(value)s") % names)[:200],
        description="\n\n".join(filter(None, [finding, template.instructions if template else ""])),
        equipment=unit,
        element=meter.element,
        kind=meter.work,
        due_on=timezone.localdate(),
        **({} if meter.template else {"priority": WorkOrder.Priority.HIGH}),
    )
