from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.health.checks import CHECKS
from calculations.health.findings import Check, Finding
from calculations.health.fixing import Fix, in_words
from calculations.health.selection import Selection, judge
from calculations.health.summary import counts
from calculations.health.survey import Survey
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.aside.asking import aside
from cmms.web.display import number
from cmms.web.form_page import FormPage

PAGE_SIZE = 50
CARDS_SHOWN = 10
_KEPT = ("q", "group", "location", "dismissed")


def check_named(name: str) -> Check:
    if name not in CHECKS:
        raise Http404
    return CHECKS[name]


def _selection(request: SignedInRequest) -> Selection:
    return Selection(request.GET, request.user, request.GET.getlist("keys"), "dismissed" in request.GET)


def _filters(request: SignedInRequest, selection: Selection) -> dict[str, Any]:
    kept = QueryDict(mutable=True)
    kept.update({name: request.GET[name] for name in _KEPT if request.GET.get(name)})
    return {"filter_form": selection, "kept": kept, "is_filtered": bool(kept.keys() - {"dismissed"})}


def _shown(findings: Iterable[Finding], check: Check, survey: Survey) -> list[dict[str, Any]]:
    return [
        {
            "finding": finding,
            "note": check.describe(finding),
            "cards": [
                (card, survey.elements.get(card.element_id), survey.failure_types.get(card.failure_type_id))
                for card in finding.cards[:CARDS_SHOWN]
            ],
            "more": len(finding.cards[CARDS_SHOWN:]),
        }
        for finding in findings
    ]


@needs(Ability.PLAN)
def overview(request: SignedInRequest) -> HttpResponse:
    selection = _selection(request)
    if selection.is_slow and (answer := aside(request)):
        return answer
    found = counts(selection) if selection.is_valid() else {}
    context = {
        "title": _("Data health"),
        "flawed": [(CHECKS[name], count) for name, count in found.items() if count],
        "clean": [CHECKS[name] for name, count in found.items() if not count],
    }
    return render(request, "calculations/health/overview.html", context | _filters(request, selection))


@needs(Ability.PLAN)
def notice(request: SignedInRequest) -> HttpResponse:
    """Fetched after the list of fits has loaded, so that the list never waits for the checks."""
    if Selection({}, request.user).is_slow and (answer := aside(request)):
        return answer
    return render(request, "calculations/health/notice.html", notice_context(request))


def notice_context(request: SignedInRequest) -> dict[str, Any]:
    return {"count": sum(map(bool, counts(Selection({}, request.user)).values()))}


@needs(Ability.PLAN)
def findings_page(request: SignedInRequest, name: str) -> HttpResponse:
    check, selection = check_named(name), _selection(request)
    if selection.is_slow and (answer := aside(request)):
        return answer
    selection.keys = set()
    # A preview that lacks an option comes back here with `retry`, to show why.
    given = request.GET if "retry" in request.GET else None
    context: dict[str, Any] = {
        "title": check.title,
        "check": check,
        "options": check.options(given, user=request.user),
        "dismissed": selection.dismissed,
        "ticked": request.GET.getlist("keys"),
    }
    if selection.is_valid():
        page = Paginator(selection.findings(check), PAGE_SIZE).get_page(request.GET.get("page"))
        context |= {"page": page, "rows": _shown(page, check, selection.survey)} | check.context(
            selection.survey
        )
    return render(request, "calculations/health/findings.html", context | _filters(request, selection))


class Confirmation(FormPage):
    """Shows what the query string asks for, and does it on a POST to the same address."""

    ability = Ability.PLAN
    form_class = forms.Form

    @cached_property
    def check(self) -> Check:
        return check_named(self.kwargs["name"])

    @cached_property
    def selection(self) -> Selection:
        return _selection(self.request)

    @property
    def list_url(self) -> str:
        kept = _filters(self.request, self.selection)["kept"].urlencode()
        return reverse("health-findings", args=[self.check.name]) + (kept and f"?{kept}")

    def is_asked_properly(self) -> bool:
        return self.selection.is_valid()

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        if not self.is_asked_properly():
            return redirect(
                f"{reverse('health-findings', args=[self.check.name])}?retry&{request.GET.urlencode()}"
            )
        if request.method == "GET" and self.selection.is_slow and (answer := aside(request)):
            return answer
        return super().dispatch(request, *args, **kwargs)


class FixPage(Confirmation):
    template_name = "calculations/health/preview.html"

    def is_asked_properly(self) -> bool:
        return (
            super().is_asked_properly()
            and self.check.options(self.request.GET, user=self.request.user).is_valid()
        )

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        # Read afresh: a failed attempt has left its values on the records that it had read.
        selection = _selection(self.request)
        fix = Fix(self.check, selection, self.request.GET)
        page = Paginator(fix.changes, PAGE_SIZE).get_page(self.request.GET.get("page"))
        rows = _shown((change.finding for change in page), self.check, selection.survey)
        for row, change in zip(rows, page, strict=True):
            row |= {"outcome": in_words(change), "refusal": change.refusal}
        own = {"fix": fix, "page": page, "rows": rows, "check": self.check, "cancel_url": self.list_url}
        return super().get_context_data(title=_("Preview the fix"), **own, **context)

    def perform(self, form: forms.Form) -> str:
        fix = Fix(self.check, self.selection, self.request.GET)
        fix.apply(self.request.POST.get("digest", ""))
        count = len(fix.possible)
        message = ngettext("Fixed %(count)s finding.", "Fixed %(count)s findings.", count)
        messages.success(self.request, message % {"count": number(count)})
        return self.list_url


class JudgePage(Confirmation):
    template_name = "calculations/health/judge.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        findings, is_return = self.selection.findings(self.check), self.selection.dismissed
        label = _("Bring back") if is_return else _("Mark as fine")
        own = {
            "check": self.check,
            "count": len(findings),
            "dismissed": is_return,
            "cancel_url": self.list_url,
        }
        return super().get_context_data(title=label, submit_label=label, **own, **context)

    def perform(self, form: forms.Form) -> str:
        if str(judge(self.check, self.selection)) != self.request.POST.get("count"):
            raise ValidationError(_("The list has changed since you opened this page. Look at it again."))
        return self.list_url
