from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.issuing.actions import held_jobs, issue_held, save_policy
from calculations.issuing.models import IssuingPolicy
from calculations.levelling.reach import lead_warning
from cmms.accounts.roles import Ability
from cmms.aside.asking import aside
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage
from directories.assets.size import are_many_to_list
from directories.models import Equipment

HELD_SHOWN = 200


class PolicyForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = IssuingPolicy
        fields = ("enabled", "lead_days", "most_at_once")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The row may first be saved while this form is open.
        self.fields["version"] = forms.IntegerField(
            widget=forms.HiddenInput, initial=self.instance.version, min_value=0, max_value=2**31 - 2
        )


class IssuingPage(FormPage):
    ability = Ability.PLAN
    template_name = "calculations/issuing/page.html"

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if are_many_to_list(Equipment.objects.all()) and (answer := aside(request)):
            return answer
        return super().get(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        return PolicyForm(**self.get_form_kwargs(), instance=IssuingPolicy.load(), user=self.request.user)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        held = held_jobs(self.request.user)
        return super().get_context_data(
            title=_("Issuing"),
            held=held[:HELD_SHOWN],
            held_count=len(held),
            lead_warning=lead_warning(),
            **context,
        )

    def perform(self, form: Any) -> str:
        save_policy(form.instance, self.request.user)
        messages.success(self.request, _("Saved."))
        return reverse("issuing")


class HeldForm(forms.Form):
    # Only what was on the screen is issued.
    jobs = forms.RegexField(r"^\d{1,18}(,\d{1,18})*$")


class IssueHeld(FormPage):
    ability = Ability.PLAN
    http_method_names = ["post"]
    form_class = HeldForm

    def perform(self, form: HeldForm) -> str:
        count = len(issue_held(self.request.user, set(map(int, form.cleaned_data["jobs"].split(",")))))
        message = ngettext("Issued %(count)d work order.", "Issued %(count)d work orders.", count)
        messages.success(self.request, message % {"count": count})
        return reverse("issuing")

    def form_invalid(self, form: HeldForm) -> HttpResponse:
        messages.error(self.request, _("No job was chosen, so nothing was issued."))
        return redirect("issuing")
