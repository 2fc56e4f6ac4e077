from django.utils.translation import gettext_lazy as _

from cmms.records.types import RecordType
from cmms.web.layout import Link, Module
from repaircards.models import WorkOrder


class WorkOrders(RecordType):
    name = "work-orders"
    model = WorkOrder
    empty = _("No work has been issued. Add a work order, or issue a job from the schedule.")
    fields = (
        *("title", "equipment", "element", "kind", "priority", "assignee", "due_on", "description"),
        *("planned_cost", "planned_hours"),
    )
    computed = ("status", "card")
    columns = ("title", "equipment", "kind", "status", "priority", "assignee", "due_on")
    search = ("title", "description", "equipment__serial", "equipment__name")
    filters = {"equipment": "equipment", "status": "status", "assignee": "assignee", "priority": "priority"}
    date_field = "due_on"
    remove = None


RECORDS = [WorkOrders]
LINKS = [Link(Module.CARDS, 30, _("Work orders"), "work-orders-list")]
