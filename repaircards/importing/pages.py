"""The questions that follow the import of a log."""

from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cmms.importing.wizard.pages import ImportPage
from cmms.web.display import as_text, number
from cmms.web.forms import DayInput
from directories.models import Group
from directories.models.base import plausible_year
from repaircards.importing.log_end import Edges, ImportedLog


def gap_in_words(group: Group, edges: Edges) -> str:
    message = (
        _("%(group)s: complete up to %(end)s, and resumes on %(resumption)s.")
        if edges.ends_on
        else _("%(group)s: no gap is left.")
    )
    return message % {"group": group, "end": as_text(edges.ends_on), "resumption": as_text(edges.resumes_on)}


class LogForm(forms.Form):
    def __init__(self, log: ImportedLog, **options: Any) -> None:
        super().__init__(**options)
        self.log = log
        if log.ends:
            self._ask_about_the_end()
        if log.narrowed:
            self._ask_about_the_gap()
        if log.undated_units:
            self._ask_about_the_start()

    def _ask_about_the_end(self) -> None:
        self.fields["answer"] = forms.ChoiceField(
            label=_("What happened after %(date)s?") % {"date": as_text(max(self.log.ends.values()))},
            widget=forms.RadioSelect,
            choices=[
                ("ended", _("The record ends there: later failures are not in it")),
                ("complete", _("The record is complete: nothing has failed since")),
            ],
            help_text=_("For %(groups)s. An ended record resumes with your first new card.")
            % {"groups": ", ".join(map(str, self.log.ends))},
        )

    def _ask_about_the_gap(self) -> None:
        self.fields["gap"] = forms.ChoiceField(
            label=_("The file reaches into a gap in the log. Does it hold every failure of its time?"),
            widget=forms.RadioSelect,
            choices=[
                ("narrow", _("Yes: count that time as observed")),
                ("keep", _("No: keep the gap, and use these cards only to fix ages")),
            ],
            help_text=_("With yes, the log becomes this. %(gaps)s")
            % {"gaps": " ".join(gap_in_words(*each) for each in self.log.narrowed.items())},
        )

    def _ask_about_the_start(self) -> None:
        count = len(self.log.undated_units)
        label = ngettext(
            "Since when are the failures of the %(count)s new unit on record?",
            "Since when are the failures of the %(count)s new units on record?",
            count,
        )
        self.fields["observed_from"] = forms.DateField(
            label=label % {"count": number(count)},
            required=False,
            initial=self.log.days[0],
            widget=DayInput,
            validators=[plausible_year],
            help_text=_(
                "The log's first day is offered. If left empty, each unit counts only from its own first "
                "card, and intervals come out too short. Correct a unit that came later on its page."
            ),
        )
        self.fields["were_new"] = forms.BooleanField(
            label=_("They were new on that day"),
            required=False,
            help_text=_("Otherwise a part's age is unknown until its first replacement in the log."),
        )

    def clean(self) -> None:
        day = self.cleaned_data.get("observed_from")
        if day and day > timezone.localdate():
            raise ValidationError({"observed_from": _("This day is in the future.")})
        if self.cleaned_data.get("were_new") and not day and "observed_from" not in self.errors:
            raise ValidationError({"observed_from": _("Give the day on which they were new.")})

    def save(self) -> None:
        answers, log = self.cleaned_data, self.log
        gaps = {
            group: Edges(end if answers["answer"] == "ended" else None) for group, end in log.ends.items()
        }
        if answers.get("gap") == "narrow":
            gaps |= log.narrowed
        log.settle(gaps, answers.get("observed_from"), answers.get("were_new", False))


class LogEnd(ImportPage):
    @cached_property
    def log(self) -> ImportedLog:
        return ImportedLog(self.batch)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request, *args, **kwargs) if self.log.has_questions else redirect("plan-working")

    def get_form(self, form_class: Any = None) -> LogForm:
        return LogForm(self.log, **self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        lead = _(
            "Only time in which failures were recorded may count as running. More would make the intervals "
            "too long, and less too short."
        )
        title, label = _("What time does this log cover?"), _("Show the recommendations")
        return super().get_context_data(title=title, lead=lead, submit_label=label, **context)

    def perform(self, form: LogForm) -> str:
        form.save()
        return reverse("plan-working")
