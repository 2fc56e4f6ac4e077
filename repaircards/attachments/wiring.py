from functools import partial
from typing import Any

from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import Panel
from directories.models import Equipment
from repaircards.attachments.models import Attachment, shown_with
from repaircards.attachments.pages import UploadPage, content
from repaircards.attachments.records import Attachments
from repaircards.models import WorkOrder
from repaircards.orders.pages import DeleteEntry
from repaircards.requests.models import Request

# The owner's list, the field that names it, and who may add files.
_UPLOADS = {
    "equipment": ("equipment", Ability.WORK),
    "work-orders": ("order", Ability.WORK),
    "requests": ("request", Ability.REQUEST),
}

RECORDS = [Attachments]
urlpatterns = [
    *(
        path(
            f"{name}/<int:pk>/attach/",
            UploadPage.as_view(field=field, ability=ability),
            name=f"{name}-attach",
        )
        for name, (field, ability) in _UPLOADS.items()
    ),
    path("attachments/<int:pk>/content/", content, name="attachments-content"),
    path("attachments/<int:pk>/preview/", content, {"preview": True}, name="attachments-preview"),
    path(
        "attachments/<int:pk>/delete/",
        DeleteEntry.as_view(record_type=Attachments(), ability=Ability.REQUEST),
        name="attachments-delete",
    ),
]


def _files(name: str, request: SignedInRequest, owner: Any) -> dict[str, Any] | None:
    user = request.user
    files = Attachment.visible_to(user).filter(shown_with(owner)).select_related("order", "request")
    context = {
        "heading": _("Documents") if isinstance(owner, Equipment) else _("Photos and files"),
        "files": [(file, file.may_be_removed_by(user)) for file in files],
        "upload_url": user.can(_UPLOADS[name][1]) and reverse(f"{name}-attach", args=[owner.pk]),
    }
    return context if context["files"] or context["upload_url"] else None


_TEMPLATE = "repaircards/attachments/panel.html"
PANELS = [
    Panel(Equipment, 55, _TEMPLATE, partial(_files, "equipment")),
    Panel(WorkOrder, 10, _TEMPLATE, partial(_files, "work-orders")),
    Panel(Request, 10, _TEMPLATE, partial(_files, "requests"), Ability.SIGNED_IN),
]
