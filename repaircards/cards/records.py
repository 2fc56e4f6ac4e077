from typing import Any

from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from repaircards.cards.actions import record_card
from repaircards.models import Card


class CardForm(RecordForm):
    sections = {
        "": ("equipment", "element", "kind", "cost", "started_at", "finished_at", "completed", "description"),
        _("If it is a failure"): ("failure_type", "remedy", "found_at_inspection"),
        _("Elsewhere"): ("reference",),
    }

    class Meta(RecordForm.Meta):
        model = Card
        fields = (
            *("equipment", "kind", "started_at", "finished_at", "element", "failure_type", "cost"),
            *("description", "reference", "completed", "remedy", "found_at_inspection"),
        )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk is None:
            self.initial.update(started_at=self.initial.get("started_at") or timezone.now(), completed=True)


class CardTable(RecordTable):
    def render_kind(self, record: Card) -> str:
        badge = format_html(
            '<span class="badge{}">{}</span>', " danger" * record.is_failure, record.get_kind_display()
        )
        return badge if record.completed else format_html("{} <small>{}</small>", badge, _("open"))

    def render_description(self, value: str) -> str:
        return Truncator(value).chars(70)


class Cards(RecordType):
    name = "cards"
    model = Card
    empty = _("No cards yet. Report a failure, record work that was done, or import your repair log.")
    fields = CardForm.Meta.fields
    columns = ("started_at", "equipment", "kind", "element", "failure_type", "description", "cost")
    search = ("description", "reference", "equipment__serial", "equipment__name")
    filters = {
        "equipment": "equipment",
        "group": "equipment__group",
        "location": "equipment__location",
        "kind": "kind",
        "element": "element__code",
        "failure_type": "failure_type",
        "completed": "completed",
        "reference": "reference",
    }
    date_field = "started_at"
    write = Ability.WORK
    form = CardForm
    table = CardTable

    def save(self, record: Any, user: User | None) -> None:
        record_card(record)
