"""Which column holds which field, and what kind of table a file is."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from cmms.importing.instructions import Instructions
from cmms.importing.rules import words
from cmms.importing.targets import Slot, Target, squeezed
from cmms.tables import Column, Table

JOIN = " + "
_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*[)\]]\s*$")
_YEAR = "year, año, ano, jahr, année, rok, год"
_MONTH = "month, mes, mês, monat, mois, miesiąc, месяц"
_DAY = "day, día, tag, jour, dzień, день"
_TIME = "time, time of day, hora, uhrzeit, zeit, heure, godzina, время"


def known_headings(candidates: Iterable[Target]) -> set[str]:
    names = {name for each in candidates for slot in each.slots.values() for name in each.headings_of(slot)}
    return names | set(map(squeezed, names))


def match_headings(target: Target, headings: Sequence[str], names: Iterable[str]) -> dict[str, str]:
    """A column for as many of the named fields as have one, each column used once."""
    slots = [target.slots[name] for name in names]
    offers = []
    for position, slot in enumerate(slots):
        ranks: dict[str, int] = {}
        for rank, name in enumerate(target.headings_of(slot)):
            ranks.setdefault(squeezed(name), rank)
        for index, heading in enumerate(headings):
            # The brackets after a quantity hold its unit, which may not be ours.
            bare = heading if isinstance(slot.field, models.FloatField) else _BRACKETS.sub("", heading)
            for is_shortened, form in enumerate((heading, bare)):
                if squeezed(form) in ranks:
                    offers.append((is_shortened, ranks[squeezed(form)], position, index))
    found: dict[str, str] = {}
    for *_rank, position, index in sorted(offers):
        if slots[position].name not in found and headings[index] not in found.values():
            found[slots[position].name] = headings[index]
    _join_split_dates(target, slots, [each for each in headings if each not in found.values()], found)
    return {slot.name: found[slot.name] for slot in slots if slot.name in found}


def _join_split_dates(target: Target, slots: list[Slot], free: list[str], found: dict[str, str]) -> None:
    def take(listed: str) -> str:
        wanted = set(map(squeezed, words(listed)))
        heading = next((each for each in free if squeezed(each) in wanted), "")
        if heading:
            free.remove(heading)
        return heading

    dated = [slot for slot in slots if isinstance(slot.field, models.DateField)]
    for slot in dated:
        if slot.required and slot.name not in found and all(parts := [*map(take, (_YEAR, _MONTH, _DAY))]):
            found[slot.name] = JOIN.join(parts)
        if slot.name in found and isinstance(slot.field, models.DateTimeField):
            own = target.rules.headings.get(f"{slot.name} time", "")
            if time := take(own) or (slot.required and take(_TIME)):
                found[slot.name] += JOIN + time


def likeliest_target(candidates: Iterable[Target], headings: Sequence[str]) -> Target:
    def score(target: Target) -> float:
        found = match_headings(target, headings, target.slots)
        own = {squeezed(name) for name in (*target.slots, *target.record_type.computed)}
        required = [slot.name for slot in target.slots.values() if slot.required]
        lacking = sum(name not in found for name in required)
        exact = sum(squeezed(heading) in own for heading in headings)
        return len(found) + exact / 2 + (len(required) - 2 * lacking) / 4 - len(target.slots) / 1000

    best = max(candidates, key=score)
    if not match_headings(best, headings, best.slots):
        raise ValidationError(_("The headings do not show what the table holds. Say what it is."))
    return best


def columns_named(table: Table, source: str) -> list[Column]:
    """The column with this heading, or the parts of "Date + Time"."""
    if "+" not in source or source in table.headings:
        return [table.column(source)]
    return [table.column(part.strip()) for part in source.split(JOIN if JOIN in source else "+")]


def with_all_columns(target: Target, table: Table, given: Instructions) -> Instructions:
    """The instructions, with a column for each field that they leave open and a heading names."""
    if unknown := [n for n in (*given.columns, *given.constants, *given.values) if n not in target.slots]:
        names = {"what": target.name, "field": unknown[0], "fields": ", ".join(target.slots)}
        raise ValidationError(_("%(what)s have no field “%(field)s”. Their fields are: %(fields)s.") % names)
    used = {
        column.heading
        for source in given.columns.values()
        if source
        for column in columns_named(table, source)
    }
    computed = {squeezed(name) for name in target.record_type.computed if name not in target.slots}
    free = [each for each in table.headings if each not in used and squeezed(each) not in computed]
    open_names = [name for name in target.slots if name not in given.columns and name not in given.constants]
    return replace(given, what=target.name, columns=match_headings(target, free, open_names) | given.columns)
