"""Which findings a person means, and judging them fine."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calculations.health.findings import Check, Finding
from calculations.health.models import Dismissal
from calculations.health.survey import Survey
from calculations.health.writing import in_batches
from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.tables import fold
from directories.assets import size
from directories.models import Group, Location


class Selection(forms.Form):
    """A group, a location and words narrow a check's findings; `keys` picks some of those."""

    q = forms.CharField(label=_("Words"), required=False, max_length=200, widget=forms.SearchInput)

    def __init__(
        self, data: Any, user: User | None, keys: Sequence[str] = (), dismissed: bool = False
    ) -> None:
        super().__init__(data)
        self.user, self.keys, self.dismissed = user, set(keys), dismissed
        for name, model, label in (("group", Group, _("Group")), ("location", Location, _("Location"))):
            self.fields[name] = KeyField(model, user, blank=_("All"), required=False, label=label)

    @cached_property
    def survey(self) -> Survey:
        if not self.is_valid():
            raise ValidationError(self.errors.as_data())
        return Survey(self.user, self.cleaned_data["group"], self.cleaned_data["location"])

    @property
    def is_slow(self) -> bool:
        return self.is_valid() and size.are_many(self.survey.chosen, size.MANY_TO_FIT)

    def findings(self, check: Check) -> list[Finding]:
        judged = self.survey.dismissed(check.name)
        found = [each for each in check.find(self.survey) if (each.key in judged) == self.dismissed]
        if self.keys:
            found = [each for each in found if each.key in self.keys]
        if words := [fold(word) for word in self.cleaned_data["q"].split()]:  # P-10 stays one word
            found = [each for each in found if all(map(_text_of(each).__contains__, words))]
        return found


def _text_of(finding: Finding) -> str:
    return fold(" ".join([str(finding.subject), *(card.description for card in finding.cards)]))


def judge(check: Check, selection: Selection) -> int:
    """Dismiss the selected findings, or bring back those that were. Returns how many."""
    keys = [finding.key for finding in selection.findings(check)]
    for batch in in_batches(keys):
        if selection.dismissed:
            Dismissal.objects.filter(check_name=check.name, key__in=batch).delete()
        else:
            rows = [Dismissal(check_name=check.name, key=key, person=selection.user) for key in batch]
            Dismissal.objects.bulk_create(rows, ignore_conflicts=True)
    return len(keys)
