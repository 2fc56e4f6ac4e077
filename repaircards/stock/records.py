from typing import Any

from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.tables import NUMERIC, Column, RecordTable
from cmms.records.types import RecordType
from directories.parts.models import Part
from repaircards.stock.ledger import post, with_stock
from repaircards.stock.models import Movement
from repaircards.stock.reorder import ReorderAction


class PartTable(RecordTable):
    on_hand = Column(_("In stock"), order_by=("on_hand", "pk"), attrs=NUMERIC)

    def render_on_hand(self, record: Part) -> str:
        if record.is_low:
            return format_html('<span class="badge warning">{}</span> {}', _("Low"), record.on_hand_text)
        return record.on_hand_text

    def render_minimum_level(self, value: float, record: Part) -> str:
        return record.amount(value)


class Parts(RecordType):
    name = "parts"
    model = Part
    empty = _("No parts yet. Add the spares that you keep, or import their list, and then count them in.")
    sections = {
        "": ("code", "name", "unit", "unit_cost"),
        _("Reordering"): ("minimum_level", "order_quantity", "supplier", "lead_time_days"),
    }
    fields = tuple(name for names in sections.values() for name in names)
    computed = ("on_hand",)
    labels = {"on_hand": _("In stock")}
    columns = ("code", "name", "on_hand", "minimum_level", "unit_cost", "supplier")
    search = ("code", "name", "supplier")
    filters = {"code": "code", "supplier": "supplier"}
    table = PartTable
    api_actions = ReorderAction

    def visible_to(self, user: User | None) -> QuerySet:
        return with_stock(super().visible_to(user))

    def detail_context(self, request: Any, record: Part) -> dict[str, Any]:
        quantities = ("on_hand", "minimum_level", "order_quantity")
        values = {name: getattr(record, name) for name in ("on_hand", *self.fields[3:])}
        facts = [
            (self.label(name), record.amount(value) if name in quantities else value)
            for name, value in values.items()
            if value not in (None, "")
        ]
        return {"facts": facts}


class MovementTable(RecordTable):
    change_text = Column(_("Change"), orderable=False, attrs=NUMERIC)
    balance_text = Column(_("Stock afterwards"), orderable=False, attrs=NUMERIC)


class OnlyAdded:
    http_method_names = ["get", "post", "head", "options"]


class Movements(RecordType):
    name = "stock-movements"
    model = Movement
    empty = _("No stock has moved yet. Begin with a count of each part.")
    fields = ("part", "kind", "quantity", "order", "unit_cost", "moved_on", "reference", "note")
    sections = {"": fields}
    computed = ("change", "balance", "value", "person", "created_at")
    columns = ("moved_on", "part", "kind", "change_text", "balance_text", "order", "person")
    search = ("part__code", "part__name", "reference", "note")
    filters = {"part": "part", "kind": "kind", "order": "order"}
    date_field = "moved_on"
    table = MovementTable
    api_actions = OnlyAdded
    write = Ability.WORK
    remove = None

    def save(self, record: Movement, user: User | None) -> None:
        if record.pk is None:
            post(record, user)
        else:
            record.save()

    def detail_context(self, request: Any, record: Movement) -> dict[str, Any]:
        return {"edit_url": None}
