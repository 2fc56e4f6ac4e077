"""What a kind of study has to supply, and the pieces that the kinds share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from rest_framework import serializers

from calculations.calculators.form import flat_errors
from calculations.calculators.inputs import LARGEST
from calculations.calculators.registry import Data, catalogue
from calculations.missions.models import units_named
from calculations.studies.models import Study
from calculations.studies.uploads import Layout
from cmms.accounts.models import User
from cmms.models import Record
from cmms.records.keys import find
from cmms.records.pickers import KeyField
from cmms.records.types import record_type_of
from cmms.text import Text
from directories.models import Element, Equipment, Group
from directories.models.base import positive


@dataclass(frozen=True)
class Drawing:
    title: Text
    draw: Callable[[Axes], object]
    size: tuple[float, float] = (6, 3.6)


@dataclass(frozen=True)
class Listing:
    """The first column is text and the others are figures."""

    title: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Text]]


@dataclass
class Report:
    """A result in words, for the page and the PDF alike."""

    conclusion: str
    facts: list[tuple[Text, Text]] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


# Validates a record and saves it, with the study and the person in its history.
Save = Callable[[Any], Any]


@dataclass(frozen=True)
class Change:
    text: str
    perform: Callable[[Save], Record]


@dataclass
class Proposal:
    """What applying a study would do now, and what it would leave alone."""

    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Settings(forms.Form):
    """A kind's inputs besides its table. The API's go through the same form."""

    headings: ClassVar[Mapping[str, Text]] = {}  # by the field that starts the section

    def __init__(self, *args: Any, user: User | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.fields = {**self.pickers(), **self.fields}

    def pickers(self) -> dict[str, forms.Field]:
        return {}

    def element_field(self, owner: str, model: Any, **options: Any) -> KeyField:
        """An element of the group or unit that the field named `owner` holds."""
        key = self.data.get(owner) if self.is_bound else self.initial.get(owner)
        try:
            chosen = find(model, key, self.user) if key else None
        except ValidationError:
            chosen = None
        picker = KeyField(Element, self.user, follows=owner, owner=chosen, required=False, **options)
        picker.widget.attrs["data-owner-type"] = record_type_of(model).name
        return picker

    def units(self, name: str) -> list[Equipment]:
        return units_named(self.cleaned_data[name], self.user)

    def fields_by_section(self) -> list[tuple[Text, list[forms.BoundField]]]:
        sections: list[tuple[Text, list[forms.BoundField]]] = [("", [])]
        for each in self.visible_fields():
            if each.name in self.headings:
                sections.append((self.headings[each.name], []))
            sections[-1][1].append(each)
        return sections


@dataclass(frozen=True)
class Kind:
    summary: Text
    settings: type[Settings]
    layout: Layout
    # From cleaned settings and the table's rows: the result as JSON, and the units that it names.
    run: Callable[[Data, list[Data], User | None], tuple[Data, Sequence[Equipment]]]
    report: Callable[[Study], Report]
    propose: Callable[[Study, User | None], Proposal]


def figure(label: Text, help_text: Text = "", *, zero: bool = False, **options: Any) -> forms.FloatField:
    """A number above zero, or from zero."""
    limits: Data = {"min_value": 0, "max_value": LARGEST} if zero else {"validators": [positive]}
    return forms.FloatField(label=label, help_text=help_text, **{"required": False, **limits, **options})


def serials(label: Text, help_text: Text, required: bool) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=required, widget=forms.Textarea({"rows": 3})
    )


def calculate(name: str, inputs: Data, fields: Mapping[str, str]) -> Data:
    """A calculator's answer. `fields` says where its refusals belong, if not under the same name."""
    calculator = catalogue()[name]
    try:
        answer: Any = calculator.run({key: value for key, value in inputs.items() if value is not None})
    except serializers.ValidationError as refusal:
        errors: dict[str, list[str]] = {}
        labels = {key: each.label for key, each in calculator.inputs().fields.items()}
        for path, message in list(flat_errors(refusal.detail))[:10]:
            key, *place = path.split(".")
            if place:
                message = _("Value %(number)s: %(problem)s") % {"number": place[0], "problem": message}
            if fields.get(key) == "table":
                message = f"{labels[key]}: {message}"
            errors.setdefault(fields.get(key, key), []).append(message)
        raise ValidationError(errors) from refusal
    return answer


def reaches_beyond(group: Group, user: User | None) -> list[str]:
    """Why this person may not change what holds for the whole group, if so."""
    if Equipment.visible_to(user).filter(group=group).count() == group.equipment.count():
        return []
    return [_("%(group)s is left alone: it has units outside your locations.") % {"group": group}]
