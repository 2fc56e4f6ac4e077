"""The wizard: choose a file, check how it is read, import it, and perhaps take it back."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.importing import actions, files, mappings
from cmms.importing.instructions import Instructions
from cmms.importing.models import Import, SavedMapping
from cmms.importing.report import located
from cmms.importing.targets import targets
from cmms.importing.undo import check_undoable, edited_since, undo
from cmms.importing.wizard.forms import MappingForm, UploadForm
from cmms.records.deletion import InUse
from cmms.web.form_page import FormPage

EARLIER_PER_PAGE = 15
# These change what happens to the rows that were previewed, and not how they are read.
_NEED_NO_PREVIEW = {"save_as", "skip_bad_rows"}


class Upload(FormPage):
    ability = Ability.PLAN
    template_name = "cmms/importing/upload.html"

    def get_form(self, form_class: Any = None) -> UploadForm:
        initial = {"what": self.request.GET.get("what", "")}
        return UploadForm(user=self.request.user, **self.get_form_kwargs() | {"initial": initial})

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        allowed = targets(self.request.user)
        imports = Paginator(Import.visible_to(self.request.user), EARLIER_PER_PAGE)
        return super().get_context_data(
            title=_("Import"),
            lead=_(
                "A repair log alone is enough for a first plan. You see a preview before anything is saved."
            ),
            targets=sorted(allowed.values(), key=lambda target: str(target.record_type.title)),
            earlier=imports.get_page(self.request.GET.get("page")),
            mappings=SavedMapping.objects.all(),
            **context,
        )

    def perform(self, form: UploadForm) -> str:
        name = form.cleaned_data.get("mapping")
        given = (
            mappings.mapping_named(name)
            if name
            else Instructions(form.cleaned_data["what"], create_missing=True)
        )
        upload = form.cleaned_data["file"]
        return actions.receive(self.request.user, upload, given, True, proposing=not name).get_absolute_url()


class ImportPage(FormPage):
    ability = Ability.PLAN

    @cached_property
    def batch(self) -> Import:
        return get_object_or_404(Import.visible_to(self.request.user), pk=self.kwargs["pk"])

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(batch=self.batch, report=self.batch.report, **context)


class Review(ImportPage):
    template_name = "cmms/importing/review.html"

    def get_form(self, form_class: Any = None) -> MappingForm:
        return MappingForm(batch=self.batch, user=self.request.user, **self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        report, allowed = self.batch.report, targets(self.request.user)
        target = allowed.get(self.batch.what)
        return super().get_context_data(
            title=self.batch.file_name,
            target=target,
            lacking=[target.slots[name].label for name in report.lacking] if target else [],
            created=[
                (allowed[name].record_type, keys) for name, keys in report.created.items() if name in allowed
            ],
            notes=[located(note) for note in report.notes],
            changes=[located(change) for change in report.changes],
            has_rejected_file=self.batch.rejected_file.exists(),
            **context,
        )

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.batch.state != Import.State.CHECKED:
            return redirect(self.batch)
        if "discard" in request.POST:
            actions.discard(self.batch)
            return redirect("import")
        return super().post(request, *args, **kwargs)

    def perform(self, form: MappingForm) -> str:
        given, wants_import = form.instructions(), "import" in self.request.POST
        is_previewed = set(form.changed_data) <= _NEED_NO_PREVIEW
        if wants_import and not is_previewed:
            messages.warning(
                self.request, _("Your changes are in the preview below. Nothing is imported yet.")
            )
        if form.cleaned_data["save_as"] and not form.starts_afresh:
            mappings.save_mapping(form.cleaned_data["save_as"], given, self.batch.survey["headings"])
        check_only = not (wants_import and is_previewed)
        proposing = form.starts_afresh or form.moved_a_choice_column
        actions.resubmit(self.batch, self.request.user, given, check_only, proposing)
        return self.batch.get_absolute_url()


class Undo(ImportPage):
    template_name = "cmms/importing/undo.html"
    form_class = forms.Form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        try:
            check_undoable(self.batch)
            context["edited"] = edited_since(self.batch)
        except InUse as refusal:
            context["refusal"] = " ".join(refusal.messages)
        title = _("Undo the import of %(file)s?") % {"file": self.batch.file_name}
        return super().get_context_data(title=title, **context)

    def perform(self, form: Any) -> str:
        undo(self.batch, self.request.user)
        messages.success(
            self.request, _("The import of %(file)s is undone.") % {"file": self.batch.file_name}
        )
        return reverse("import")


@needs(Ability.PLAN)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    """Asked by the page of a waiting import, which it sends on when the worker is through."""
    batch = get_object_or_404(Import.visible_to(request.user), pk=pk)
    if batch.is_waiting:
        return render(request, "cmms/importing/progress.html", {"batch": batch})
    if batch.state != Import.State.DONE:
        return HttpResponseClientRedirect(batch.get_absolute_url())
    report = batch.report
    said = format_html(
        '{}: {}. <a href="{}">{}</a>',
        batch.file_name,
        report.summary,
        batch.get_absolute_url(),
        _("Report and undo"),
    )
    messages.add_message(
        request, messages.WARNING if report.rejected or report.different else messages.SUCCESS, said
    )
    return HttpResponseClientRedirect(targets(request.user)[batch.what].rules.landing(batch))


@needs(Ability.PLAN)
def rejected(request: SignedInRequest, pk: int) -> HttpResponse:
    return files.download_left_out(get_object_or_404(Import.visible_to(request.user), pk=pk))


@needs(Ability.PLAN)
def template(request: SignedInRequest) -> HttpResponse:
    return files.download_template(
        request.user, request.GET.get("what", ""), request.GET.get("format", "xlsx")
    )


@needs(Ability.PLAN)
@require_POST
def forget_mapping(request: HttpRequest, pk: int) -> HttpResponse:
    SavedMapping.objects.filter(pk=pk).delete()
    return redirect("import")
