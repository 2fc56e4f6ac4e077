"""Choosing a file, and saying how to read it."""

from dataclasses import replace
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.importing.instructions import IfDifferent, Instructions
from cmms.importing.models import Import, SavedMapping
from cmms.importing.pipeline.headings import JOIN
from cmms.importing.targets import Slot, squeezed, targets
from cmms.tables import DateOrder

ANSWERS = {
    DateOrder.DAY_FIRST.value: _("Day first: 31/01/2024"),
    DateOrder.MONTH_FIRST.value: _("Month first: 01/31/2024"),
    DateOrder.YEAR_FIRST.value: _("Year first: 24/01/31"),
    ".": _("Decimal point: 1,234.50"),
    ",": _("Decimal comma: 1.234,50"),
}


def _select(label: Any, choices: Any, initial: Any = "", blank: Any = "") -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", blank), *choices], initial=initial, required=False)


def _what(user: User, initial: str = "") -> forms.ChoiceField:
    titles = [(name, str(target.record_type.title)) for name, target in targets(user).items()]
    titles.sort(key=lambda each: (each[0] not in ("cards", "equipment", "costs", "readings"), each[1]))
    return _select(_("What it holds"), titles, initial, _("Find out from its headings"))


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"), help_text=_("Drop it here as it is: XLSX, XLS, ODS, CSV, TSV or JSON.")
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["what"] = _what(user)
        if names := list(SavedMapping.objects.values_list("name", "name")):
            self.fields["mapping"] = _select(_("Saved mapping"), names, blank=_("The one that fits, if any"))


class MappingForm(forms.Form):
    encoding = forms.CharField(
        label=_("Encoding"),
        max_length=30,
        required=False,
        help_text=_("Only if letters look wrong, as cp1251."),
    )
    create_missing = forms.BooleanField(
        label=_("Create the units, groups, elements, failure types and locations that rows name"),
        required=False,
    )
    skip_bad_rows = forms.BooleanField(
        label=_("Import the good rows, and give me the others back as a file"), required=False
    )
    save_as = forms.CharField(
        label=_("Save this mapping as"),
        max_length=100,
        required=False,
        help_text=_("It is then used for the next file with these headings."),
    )

    def __init__(self, *args: Any, batch: Import, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.given, self.survey = batch.given, batch.survey
        self.target = targets(user).get(batch.what) if self.survey else None
        self.initial = {
            name: getattr(self.given, name) for name in ("encoding", "create_missing", "skip_bad_rows")
        }
        self.fields["what"] = _what(user, batch.what)
        if len(sheets := self.survey.get("sheets", [])) > 1:
            choices = [(sheet, sheet) for sheet in sheets]
            self.fields["sheet"] = _select(_("Sheet"), choices, self.given.sheet, _("The likeliest"))
        self.slots = list(self.target.slots.values()) if self.target else []
        self._values: dict[Slot, list[tuple[str, int]]] = {}
        for slot in self.slots:
            self._add_column(slot)
            self._add_values(slot)
        if self.target and self.target.reference:
            label = _("If a reference is already there with other content")
            self.fields["if_different"] = forms.ChoiceField(
                label=label, choices=IfDifferent.choices, initial=self.given.if_different
            )
        self._add_questions(batch.report.questions)

    def _add_column(self, slot: Slot) -> None:
        headings, source, time = self.survey["headings"], self.given.columns.get(slot.name, ""), ""
        if source not in headings and source.count(JOIN) % 2:
            source, _join, time = source.rpartition(JOIN)
        examples = self.survey["samples"]
        choices = [(each, f"{each} ({examples[each]})" if examples[each] else each) for each in headings]
        choices += [(each, each) for each in (source, time) if each and each not in headings]
        names = {"field": slot.label}
        self.fields[f"column-{slot.name}"] = _select(_("%(field)s: column") % names, choices, source)
        if isinstance(slot.field, models.DateTimeField):
            label = _("%(field)s: column with the time of day") % names
            self.fields[f"time-{slot.name}"] = _select(label, choices, time, _("No separate time column"))
        label, constant = _("%(field)s: value for all rows") % names, self.given.constants.get(slot.name, "")
        field: forms.Field = forms.CharField(label=label, initial=constant, required=False)
        if slot.field.choices and self.target:
            field = _select(
                label, slot.field.flatchoices, self.target.meanings(slot).get(squeezed(constant), "")
            )
        self.fields[f"constant-{slot.name}"] = field

    def _add_values(self, slot: Slot) -> None:
        """A choice for each value of the column, unless all of them are the product's own words."""
        found = self.survey["values"].get(self.given.columns.get(slot.name), [])
        own = {"", *(squeezed(word) for choice in slot.field.flatchoices for word in choice)}
        if not (self.target and slot.field.choices) or all(squeezed(text) in own for text, _count in found):
            return
        meanings = self.target.meanings(slot)
        said = {old.casefold(): new for old, new in self.given.values.get(slot.name, {}).items()}
        self._values[slot] = found
        for index, (text, _count) in enumerate(found):
            meant = meanings.get(squeezed(said.get(text.casefold(), text)), "")
            self.fields[f"value-{slot.name}-{index}"] = _select(
                text or _("Empty"), slot.field.flatchoices, meant
            )

    def _add_questions(self, questions: list[dict[str, Any]]) -> None:
        # An answered question stays on the form, so that the answer can be changed.
        asked = {
            column: (
                _("Column “%(column)s”") % {"column": column},
                [".", ","] if answer in ".," else list(DateOrder),
            )
            for column, answer in self.given.answers.items()
        } | {each["column"]: (each["message"], each["choices"]) for each in questions}
        self._asked = list(asked)
        for index, (column, (label, choices)) in enumerate(asked.items()):
            offered = [(str(choice), ANSWERS[choice]) for choice in choices]
            self.fields[f"answer-{index}"] = _select(label, offered, self.given.answers.get(column, ""))

    def _optional(self, name: str) -> forms.BoundField | None:
        return self[name] if name in self.fields else None

    def _rows(self, in_use: bool) -> list[dict[str, Any]]:
        parts = ("column", "time", "constant")
        return [
            {"slot": slot} | {part: self._optional(f"{part}-{slot.name}") for part in parts}
            for slot in sorted(self.slots, key=lambda slot: not slot.required)
            if in_use
            == bool(slot.required or self.given.columns.get(slot.name) or slot.name in self.given.constants)
        ]

    def used_rows(self) -> list[dict[str, Any]]:
        return self._rows(in_use=True)

    def other_rows(self) -> list[dict[str, Any]]:
        return self._rows(in_use=False)

    def value_rows(self) -> list[tuple[Slot, list[tuple[forms.BoundField, int]]]]:
        return [
            (
                slot,
                [(self[f"value-{slot.name}-{index}"], count) for index, (_text, count) in enumerate(found)],
            )
            for slot, found in self._values.items()
        ]

    def question_rows(self) -> list[forms.BoundField]:
        return [self[f"answer-{index}"] for index in range(len(self._asked))]

    @property
    def starts_afresh(self) -> bool:
        """Another sheet or type of record has other columns."""
        return not self.target or bool({"what", "sheet", "encoding"} & set(self.changed_data))

    @property
    def moved_a_choice_column(self) -> bool:
        return any(f"column-{slot.name}" in self.changed_data for slot in self.slots if slot.field.choices)

    def instructions(self) -> Instructions:
        data = self.cleaned_data
        plain = ("what", "sheet", "encoding", "create_missing", "skip_bad_rows", "if_different")
        general = {name: data[name] for name in plain if name in data}
        if self.starts_afresh:
            return Instructions(**general)
        columns, constants, values = {}, {}, dict(self.given.values)
        for slot in self.slots:
            source, time = data[f"column-{slot.name}"], data.get(f"time-{slot.name}")
            columns[slot.name] = source + JOIN + time if source and time else source
            if constant := data[f"constant-{slot.name}"]:
                constants[slot.name] = constant
        for slot, found in self._values.items():
            chosen = {text: data[f"value-{slot.name}-{index}"] for index, (text, _count) in enumerate(found)}
            shown = {text.casefold() for text in chosen}
            kept = {old: new for old, new in values.get(slot.name, {}).items() if old.casefold() not in shown}
            values[slot.name] = kept | {old: new for old, new in chosen.items() if new}
        answers = {
            column: answer for index, column in enumerate(self._asked) if (answer := data[f"answer-{index}"])
        }
        return replace(
            self.given, columns=columns, constants=constants, values=values, answers=answers, **general
        )
