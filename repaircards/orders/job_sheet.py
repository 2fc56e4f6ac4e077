"""A work order on paper: blank where the crew has yet to write."""

from django.http import HttpRequest, HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from cmms.printing.document import (
    Block,
    Column,
    Facts,
    Heading,
    Paragraph,
    Picture,
    Row,
    Signatures,
    Table,
    render_pdf,
)
from cmms.records.exports import download
from cmms.web.display import as_text, money, number
from repaircards.labels.codes import full_address, qr_svg
from repaircards.models import Kind, WorkOrder
from repaircards.orders.costs import cost_lines, roll_up

BLANK = "_" * 44
EMPTY_LABOUR_ROWS = 2


def job_sheet_file(request: HttpRequest, order: WorkOrder) -> HttpResponse:
    code = Picture(qr_svg(full_address(request, order.get_absolute_url())), _("Opens this work order"), 0.12)
    blocks: list[Block] = [
        _facts(order),
        *_instructions(order),
        *_checklist(order),
        *_labour(order),
        *_costs(order),
        *_close_out(order),
        Signatures([_("Done by"), _("Accepted by")]),
        code,
    ]
    return download(render_pdf(str(order), str(order.equipment), blocks), f"work-order-{order.pk}", "pdf")


def _facts(order: WorkOrder) -> Facts:
    pairs = [
        (_("Location"), as_text(order.equipment.location)),
        (_("Element"), as_text(order.element) or _("Whole unit")),
        (_("Kind"), order.get_kind_display()),
        (_("Status"), " · ".join(filter(None, [order.get_status_display(), order.reason]))),
        (_("Priority"), order.get_priority_display()),
        (_("Assignee"), as_text(order.assignee)),
        (_("Due on"), as_text(order.due_on)),
        (_("Planned hours"), as_text(order.planned_hours)),
        (_("Planned cost"), as_text(order.planned_cost)),
    ]
    return Facts([pair for pair in pairs if pair[1]])


def _instructions(order: WorkOrder) -> list[Block]:
    return [Heading(_("Instructions")), Paragraph(order.description)] if order.description else []


def _checklist(order: WorkOrder) -> list[Block]:
    rows = [
        Row([item.text, item.limits, as_text(item.value), item.get_result_display() or "☐"])
        for item in order.checklist.all()
    ]
    columns = [Column(_("Step"), 4), Column(_("Limits"), 2), Column(_("Measured"), 1.3), Column(_("Result"))]
    return [Heading(_("Checklist")), Table(columns, rows)] if rows else []


def _labour(order: WorkOrder) -> list[Block]:
    rows = [
        Row([as_text(entry.person), as_text(entry.worked_on), entry.note, number(entry.hours)])
        for entry in order.labour.select_related("person")
    ]
    rows += [Row(["\N{NO-BREAK SPACE}"] * 4)] * EMPTY_LABOUR_ROWS * order.is_unfinished
    columns = [Column(_("Person"), 2), Column(_("Day"), 1.5), Column(_("Note"), 4)]
    return [Heading(_("Labour")), Table([*columns, Column(_("Hours"), 1, "right")], rows)] if rows else []


def _costs(order: WorkOrder) -> list[Block]:
    rows = [Row([label, money(amount, 2)]) for label, amount in cost_lines(order)]
    total = Row([_("Total"), money(roll_up(order), 2)], "total")
    columns = [Column(_("Item"), 4), Column(_("Cost"), 1, "right")]
    return [Heading(_("Cost")), Table(columns, [*rows, total])] if rows else []


def _close_out(order: WorkOrder) -> list[Block]:
    if order.status == WorkOrder.Status.CANCELLED:
        return []
    card, blank = order.card, BLANK * order.is_unfinished
    pairs = [
        (_("Down from"), as_text(card and card.started_at) or blank),
        (_("Running again"), as_text(card and card.finished_at) or blank),
    ]
    if order.kind == Kind.FAILURE:
        remedy = card.get_remedy_display() if card and card.completed else _("☐ Replaced    ☐ Repaired")
        pairs += [
            (capfirst(_("failure type")), as_text(card and card.failure_type) or blank),
            (_("Remedy"), remedy),
        ]
    if order.kind == Kind.INSPECTION:
        found = ", ".join(map(str, order.repairs.exclude(card=None))) or _("No")
        pairs.append((_("Fault found"), _("☐ Yes    ☐ No") if order.is_unfinished else found))
    return [Heading(_("Close-out")), Facts([pair for pair in pairs if pair[1]])]
