from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from cmms.records.types import RecordType
from cmms.web.layout import Panel
from directories.models import Element, Group
from directories.parts.models import ElementPart, Part


class ElementParts(RecordType):
    name = "element-parts"
    model = ElementPart
    empty = _("List the parts that each element takes, and work orders will suggest them.")
    fields = ("group", "element", "part", "quantity")
    columns = ("part", "group", "element", "quantity_text")
    labels = {"quantity_text": _("Quantity per job")}
    search = ("part__code", "part__name", "element__code", "element__name")
    filters = {"group": "group", "part": "part", "element": "element__code"}


def _listed(uses: QuerySet[ElementPart], **context: Any) -> dict[str, Any]:
    return {"uses": uses.select_related("part", "group", "element"), **context}


_OF_ELEMENT = "directories/parts/of_element.html"

RECORDS = [ElementParts]
PANELS = [
    Panel(Element, 60, _OF_ELEMENT, lambda request, it: _listed(it.parts, group=it.group, element=it)),
    Panel(Group, 60, _OF_ELEMENT, lambda request, group: _listed(group.parts, group=group)),
    Panel(Part, 40, "directories/parts/used_in.html", lambda request, part: _listed(part.uses)),
]
