import hashlib
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views import View

from calculations.studies.actions import apply_study, as_file, run_study
from calculations.studies.kind import Kind
from calculations.studies.kinds import KINDS
from calculations.studies.models import Study
from calculations.studies.printing import printed
from calculations.studies.uploads import LIMITS
from cmms import tables
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.records.exports import download
from cmms.web.form_page import FormPage


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise Http404
    return KINDS[name]


def blank_table(kind: str) -> HttpResponse:
    return download(tables.write_table(list(kind_named(kind).layout.columns), [], "xlsx"), kind, "xlsx")


class RunPage(FormPage):
    """With `pk`, it starts from that study's settings and table."""

    ability = Ability.PLAN
    template_name = "calculations/studies/run.html"

    @cached_property
    def earlier(self) -> Study | None:
        if "pk" not in self.kwargs:
            return None
        return get_object_or_404(Study.visible_to(self.request.user), pk=self.kwargs["pk"])

    @property
    def kind(self) -> str:
        return self.earlier.kind if self.earlier else self.kwargs["kind"]

    def get_form(self, form_class: Any = None) -> Any:
        kind, earlier = kind_named(self.kind), self.earlier
        options = self.get_form_kwargs()
        options["initial"] = {**earlier.inputs, "name": earlier.name} if earlier else {}
        form = kind.settings(user=self.request.user, **options)
        kept = (
            _("If you choose no file, the earlier table is used again.") if earlier and earlier.table else ""
        )
        form.fields = {
            "name": forms.CharField(label=_("Name of the study"), max_length=200, required=False),
            "table": forms.FileField(label=_("Table"), required=False, help_text=kept),
            **form.fields,
        }
        return form

    def form_invalid(self, form: Any) -> HttpResponse:
        # A browser forgets the chosen file, and the study must not quietly run without it.
        if "table" in self.request.FILES:
            form.fields["table"].widget.attrs["required"] = True
            form["table"].help_text = _("Choose the file again.")
        return super().form_invalid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "title": Study.Kind(self.kind).label,
            "lead": KINDS[self.kind].summary,
            "kind": self.kind,
            "table_help": KINDS[self.kind].layout.help,
            "submit_label": _("Run and save"),
            "cancel_url": reverse("studies-list"),
        }

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Going back and choosing another file is a new submission, though no other field differs.
        if upload := request.FILES.get("table"):
            sent: Any = request.POST.copy()
            sent["content"] = hashlib.sha256(upload.read(LIMITS.file_bytes)).hexdigest()
            upload.seek(0)
            request.POST = sent
        return super().post(request, *args, **kwargs)

    def perform(self, form: Any) -> str:
        name, upload = form.cleaned_data.pop("name"), form.cleaned_data.pop("table")
        table = upload or as_file(self.earlier.table if self.earlier else [])
        return run_study(self.kind, name, form, table).get_absolute_url()


class ApplyStudy(FormPage):
    ability = Ability.PLAN
    form_class = forms.Form
    http_method_names = ["post"]

    def perform(self, form: Any) -> str:
        study = get_object_or_404(Study.visible_to(self.request.user), pk=self.kwargs["pk"])
        try:
            made = apply_study(study, self.request.user, self.request.POST.get("digest", ""))
        except ValidationError as refusal:
            messages.error(self.request, " ".join(refusal.messages))
        else:
            messages.success(
                self.request, _("The study is applied.") if made else _("Nothing needs to change.")
            )
        return study.get_absolute_url()


class PrintStudy(View):
    ability = Ability.PLAN

    def get(self, request: SignedInRequest, pk: int) -> HttpResponse:
        return printed(get_object_or_404(Study.visible_to(request.user), pk=pk))


class BlankTable(View):
    ability = Ability.PLAN

    def get(self, request: SignedInRequest, kind: str) -> HttpResponse:
        return blank_table(kind)
