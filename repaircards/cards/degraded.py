"""Reporting a unit that still runs, but below par."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage
from repaircards.cards.actions import record_card
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.failures import title_from
from repaircards.orders.templates import create_order


@transaction.atomic
def report_degraded(card: Card) -> WorkOrder:
    """The spell begins at the new card's start, and lasts until its work order is closed out."""
    if card.equipment.is_retired:
        raise ValidationError({"equipment": _("This unit is retired.")})
    card.kind = Kind.OTHER
    card.degraded_since = card.started_at
    record_card(card)
    return create_order(
        None,
        title=title_from(card.description) or str(_("Running degraded")),
        description=card.description,
        equipment=card.equipment,
        element=card.element,
        kind=card.kind,
        card=card,
    )


class DegradedForm(RecordForm):
    blanks = {"element": _("Not sure, or the whole unit")}

    class Meta(RecordForm.Meta):
        model = Card
        fields = ("equipment", "element", "description", "started_at")
        labels = {"description": _("What is wrong"), "started_at": _("Since")}


class ReportDegraded(FormPage):
    ability = Ability.WORK
    extra_context = {
        "title": _("Mark as degraded"),
        "lead": _("The unit still runs, but below par. It counts as degraded until the work is done."),
    }

    def get_form(self, form_class: Any = None) -> DegradedForm:
        initial = {"equipment": self.request.GET.get("equipment"), "started_at": timezone.now()}
        return DegradedForm(**self.get_form_kwargs() | {"initial": initial}, user=self.request.user)

    def perform(self, form: DegradedForm) -> str:
        order = report_degraded(form.instance)
        messages.success(self.request, _("%(unit)s is marked as degraded.") % {"unit": order.equipment})
        return order.get_absolute_url()
