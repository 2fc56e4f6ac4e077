"""Saved mappings, and what the wizard proposes for a file that it has not seen before."""

from collections import Counter
from dataclasses import asdict, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.importing.instructions import Instructions
from cmms.importing.models import SavedMapping
from cmms.importing.rules import words
from cmms.importing.targets import Target, squeezed
from cmms.records.search import same_text
from cmms.tables import Table, cell_text
from cmms.tables.text import shortened

MOST_VALUES = 60


def save_mapping(name: str, given: Instructions, headings: list[str]) -> SavedMapping:
    mapping = SavedMapping.objects.filter(same_text("name", name)).first() or SavedMapping(name=name.strip())
    # Leaving rows out is decided afresh for each file.
    mapping.instructions = asdict(replace(given, skip_bad_rows=False, sheet=""))
    mapping.headings = _comparable(headings)
    mapping.full_clean(exclude=["headings"])
    mapping.save()
    return mapping


def mapping_named(name: str) -> Instructions:
    if mapping := SavedMapping.objects.filter(same_text("name", name)).first():
        return Instructions(**mapping.instructions)
    raise ValidationError(_("There is no saved mapping “%(name)s”.") % {"name": name})


def mapping_for(headings: list[str], what: str) -> SavedMapping | None:
    """The latest one saved from a file with just these headings."""
    for mapping in SavedMapping.objects.order_by("-saved_at"):
        if mapping.headings == _comparable(headings) and what in ("", mapping.instructions["what"]):
            return mapping
    return None


def _comparable(headings: list[str]) -> list[str]:
    return sorted(map(squeezed, headings))


def laid_over(saved: Instructions, given: Instructions) -> Instructions:
    """What is said now wins over what was saved."""
    merged, unsaid = asdict(saved), asdict(Instructions())
    for name in given.constants:
        merged["columns"].pop(name, None)
    for name in given.columns:
        merged["constants"].pop(name, None)
    for name, value in asdict(given).items():
        if name == "values":
            merged[name] |= {field: merged[name].get(field, {}) | pairs for field, pairs in value.items()}
        elif isinstance(value, dict):
            merged[name] |= value
        elif value != unsaid[name]:
            merged[name] = value
    return Instructions(**merged)


def survey(table: Table) -> dict[str, Any]:
    """What the wizard's form needs, so that no page has to read the file."""
    samples, values = {}, {}
    for index, heading in enumerate(table.headings):
        counts: Counter[str] = Counter()
        for row in table.rows:
            counts[cell_text(row.cells[index])] += 1
            if len(counts) > MOST_VALUES:
                break
        else:
            values[heading] = [[text, count] for text, count in counts.most_common() if len(text) <= 100]
        samples[heading] = shortened(next(filter(None, counts), ""), 24)
    sheets = [table.sheet, *table.other_sheets] if table.sheet else []
    return {"headings": table.headings, "samples": samples, "values": values, "sheets": sheets}


def with_proposals(
    target: Target, given: Instructions, found: dict[str, Any], file_name: str
) -> Instructions:
    """Guesses that a person will see before they count."""
    constants = {
        name: value
        for name, value in target.rules.proposed_constants(file_name).items()
        if name not in given.columns
    }
    values = {}
    for name, codes in target.rules.codes.items():
        meanings = {squeezed(code): value for value, listed in codes.items() for code in words(listed)}
        texts = [text for text, _count in found["values"].get(given.columns.get(name), [])]
        if proposed := {text: meanings[squeezed(text)] for text in texts if squeezed(text) in meanings}:
            values[name] = proposed
    return replace(given, constants=constants | given.constants, values=values | given.values)
