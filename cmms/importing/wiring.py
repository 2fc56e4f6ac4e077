from typing import Any

from django.urls import include, path
from django.utils.translation import gettext_lazy as _
from rest_framework.routers import SimpleRouter

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.importing import api
from cmms.importing.actions import DUTY
from cmms.importing.targets import targets
from cmms.importing.wizard import pages
from cmms.importing.worker import forget_old_drafts, run_waiting_imports
from cmms.records.types import RecordType
from cmms.web.layout import Link, Module, Panel

_router = SimpleRouter()
_router.register("imports", api.Imports, basename="api-imports")
_router.register("import-mappings", api.SavedMappings, basename="api-import-mappings")

urlpatterns = [
    path("import/", pages.Upload.as_view(), name="import"),
    path("import/template/", pages.template, name="import-template"),
    path("import/mappings/<int:pk>/delete/", pages.forget_mapping, name="import-forget-mapping"),
    path("import/<int:pk>/", pages.Review.as_view(), name="import-detail"),
    path("import/<int:pk>/progress/", pages.progress, name="import-progress"),
    path("import/<int:pk>/rejected/", pages.rejected, name="import-rejected"),
    path("import/<int:pk>/undo/", pages.Undo.as_view(), name="import-undo"),
    path("api/v1/", include(_router.urls)),
]
LINKS = [Link(Module.DIRECTORIES, 95, _("Import"), "import", Ability.PLAN)]
DUTIES = [
    Duty(DUTY, run_waiting_imports, every_seconds=10),
    Duty("forget-old-imports", forget_old_drafts, every_seconds=6 * 3600),
]


def _importable(request: SignedInRequest, record_type: RecordType) -> dict[str, Any] | None:
    return {} if record_type.name in targets(request.user) else None


PANELS = [
    Panel("every-list", 80, "cmms/importing/list_button.html", _importable, Ability.PLAN, slot="actions"),
    Panel("first-steps", 10, "cmms/importing/first_button.html", ability=Ability.PLAN, slot="actions"),
]
