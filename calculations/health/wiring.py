from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.health import api, pages
from calculations.health.models import KeywordRule, Merge
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.records.types import RecordType
from cmms.web.layout import Link, Module, Panel
from directories.assets.size import plant_is_large_to_fit
from repaircards.models import Card


class KeywordRules(RecordType):
    name = "keyword-rules"
    model = KeywordRule
    empty = _(
        "A rule says which words stand for an element or a failure type, such as “tooth, teeth”: Bucket."
    )
    fields = ("name", "words", "unless", "element", "failure_type", "group", "rank")
    columns = ("name", "words", "element", "failure_type", "group", "rank")
    search = ("name", "words", "element")
    filters = {"group": "group"}
    read = Ability.PLAN


def _merges_into(cards: QuerySet) -> QuerySet:
    return Merge.objects.filter(kept__in=cards.values("pk"))


def _merged_cards(request: SignedInRequest, card: Card) -> dict[str, Any] | None:
    last_versions = Card.history.filter(history_type="-", id__in=card.merges.values("absorbed_id"))
    merged = list(last_versions.select_related("history_user").order_by("started_at"))
    return {"merged": merged} if merged else None


def _notice_slot(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    return None if plant_is_large_to_fit(request) else {}


def _notice(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    """In place of the slot, on a plant whose checks are too slow to run for each visit."""
    return pages.notice_context(request) if plant_is_large_to_fit(request) else None


RECORDS = [KeywordRules]
MERGED_RECORDS = [(Card, _merges_into)]
LINKS = [Link(Module.CALCULATIONS, 35, _("Data health"), "health-check", Ability.PLAN)]
PANELS = [
    Panel("fits", 50, "calculations/health/notice_slot.html", _notice_slot, Ability.PLAN, "notices"),
    Panel(
        "fits", 50, "calculations/health/notice.html", _notice, Ability.PLAN, "notices", plant_is_large_to_fit
    ),
    Panel("keyword-rules", 10, "calculations/health/tabs.html", slot="notices"),
    Panel("keyword-rules", 10, "calculations/health/try_rules.html", slot="actions"),
    Panel(KeywordRule, 10, "calculations/health/try_rules.html", slot="actions"),
    Panel(Card, 70, "calculations/health/merged.html", _merged_cards),
]
_API = "api/v1/data-health/"
urlpatterns = [
    path("data-health/", pages.overview, name="health-check"),
    path("data-health/notice/", pages.notice, name="health-notice"),
    path("data-health/<slug:name>/", pages.findings_page, name="health-findings"),
    path("data-health/<slug:name>/fix/", pages.FixPage.as_view(), name="health-fix"),
    path("data-health/<slug:name>/judge/", pages.JudgePage.as_view(), name="health-judge"),
    path(_API, api.ChecksApi.as_view(), name="api-health-checks"),
    path(f"{_API}<slug:name>/", api.FindingsApi.as_view(), name="api-health-findings"),
    path(f"{_API}<slug:name>/preview/", api.PreviewApi.as_view(), name="api-health-preview"),
    path(f"{_API}<slug:name>/fix/", api.FixApi.as_view(), name="api-health-fix"),
    path(f"{_API}<slug:name>/dismiss/", api.JudgeApi.as_view(), name="api-health-dismiss"),
    path(f"{_API}<slug:name>/restore/", api.JudgeApi.as_view(restores=True), name="api-health-restore"),
]
