from django.utils.translation import gettext_lazy as _

from cmms.records.types import RecordType
from cmms.web.layout import Link, Module
from repaircards.models import WorkOrder
from repaircards.orders.models import JobTemplate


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


class JobTemplates(RecordType):
    name = "job-templates"
    model = JobTemplate
    fields = (
        *("name", "group", "element", "kind", "title", "instructions", "checklist"),
        *("priority", "assignee", "planned_hours", "planned_cost"),
    )
    columns = ("name", "group", "element", "kind", "assignee", "planned_hours")
    search = ("name", "title", "instructions")


RECORDS = [WorkOrders, JobTemplates]
LINKS = [Link(Module.CARDS, 30, _("Work orders"), "work-orders-list")]
