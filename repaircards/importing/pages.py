"""The question that follows the import of an old log."""

import datetime as dt
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from cmms.importing.wizard.pages import ImportPage
from cmms.web.display import as_text
from directories.models import Group
from repaircards.importing.log_end import doubtful_ends, end_logs


class LogEnd(ImportPage):
    @cached_property
    def ends(self) -> dict[Group, dt.date]:
        return doubtful_ends(self.batch)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request, *args, **kwargs) if self.ends else redirect("fits-list")

    def get_form(self, form_class: Any = None) -> forms.Form:
        last = {"date": as_text(max(self.ends.values(), default=None))}
        form = forms.Form(**self.get_form_kwargs())
        form.fields["answer"] = forms.ChoiceField(
            label=_("What happened after %(date)s?") % last,
            widget=forms.RadioSelect,
            choices=[
                ("ended", _("The record ends there: later failures are not in it")),
                ("complete", _("The record is complete: nothing has failed since")),
            ],
            help_text=_("For %(groups)s. You can change it on each group's page.")
            % {"groups": ", ".join(map(str, self.ends))},
        )
        return form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        lead = _(
            "If failures went unrecorded after the last card, counting that time as running "
            "would make the intervals too long."
        )
        title, label = _("Where does this log end?"), _("Show the recommendations")
        return super().get_context_data(title=title, lead=lead, submit_label=label, **context)

    def perform(self, form: forms.Form) -> str:
        end_logs(
            self.batch, self.ends if form.cleaned_data["answer"] == "ended" else dict.fromkeys(self.ends)
        )
        return reverse("fits-list")
