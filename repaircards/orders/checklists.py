"""A checklist as text, so that forms, files and the API write it alike: `step | unit | lowest | highest`."""

import math
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

LONGEST_TEXT = 200
LONGEST_UNIT = 30


@dataclass(frozen=True)
class Step:
    text: str
    unit: str
    lowest: float | None
    highest: float | None


def read_checklist(checklist: str) -> list[Step]:
    steps = []
    for number, line in enumerate(checklist.splitlines(), start=1):
        if line.strip():
            try:
                steps.append(_step(line))
            except ValueError as problem:
                said = {"line": number, "problem": problem}
                raise ValidationError(_("Line %(line)d: %(problem)s") % said) from problem
    return steps


def valid_checklist(checklist: str) -> None:
    read_checklist(checklist)


def _step(line: str) -> Step:
    cells = [cell.strip() for cell in line.split("|")]
    if len(cells) > 4 or not cells[0]:
        raise ValueError(_("write “step | unit | lowest | highest”; only the step is required."))
    text, unit, low, high = cells + [""] * (4 - len(cells))
    if len(text) > LONGEST_TEXT or len(unit) > LONGEST_UNIT:
        lengths = {"text": LONGEST_TEXT, "unit": LONGEST_UNIT}
        raise ValueError(_("a step has at most %(text)d characters, and a unit %(unit)d.") % lengths)
    lowest, highest = _limit(low), _limit(high)
    if lowest is not None and highest is not None and lowest > highest:
        raise ValueError(_("the lowest value is above the highest."))
    return Step(text, unit, lowest, highest)


def _limit(cell: str) -> float | None:
    if not cell:
        return None
    try:
        limit = float(cell)
    except ValueError:
        limit = math.nan
    if not math.isfinite(limit):
        raise ValueError(_("“%(cell)s” is not a number such as 12 or 0.5.") % {"cell": cell})
    return limit
