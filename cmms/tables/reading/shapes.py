"""What a cell or a row looks like, before anything is parsed."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..parsers.date_forms import read_moment
from ..parsers.numbers import read_amount
from ..table import Cell
from ..text import GUARD, fold, is_null

EMPTY, WORDS, NUMBER, DATE = "empty", "words", "number", "date"
_DIGIT = re.compile(r"\d")
_TOTAL = (
    r"(?:grand |sub ?|sous )?(?:total|totals|totales|totais|totaux)(?: general| geral)?|sum|suma|soma|somme|"
    r"(?:gesamt|zwischen)?(?:summe|ergebnis)|gesamt|insgesamt|razem|ogolem|suma koncowa|"
    r"итого|всего|(?:общии )?итог"
)
_MAY_BE_TOTAL = re.compile(r"tota|s[uo]m|gesamt|ergebnis|razem|og[oó]|итог|всего", re.IGNORECASE)
_TOTAL_LABEL = re.compile(rf"(?:{_TOTAL})(?: \w+){{0,3}}|(?:\w+ ){{1,3}}(?:{_TOTAL})")
_FOOTER = re.compile(
    r"(?:printed|generated|exported|report generated|impreso|gedruckt|imprime) (?:on|at|by|el|am|le|\d+)\b.*|"
    r"end of (?:report|list|file)|"
    r"(?:page|pagina|seite|strona|страница) \d+.*|\d+ (?:rows?|records?)\b.*"
)


@lru_cache(maxsize=20_000, typed=True)
def shape(cell: Cell) -> str:
    if is_null(cell):
        return EMPTY
    if isinstance(cell, str) and not _DIGIT.search(cell):
        return WORDS
    if read_amount(cell):
        return NUMBER
    return DATE if read_moment(cell) else WORDS


def filled(cells: Sequence[Cell]) -> int:
    return len(cells) - cells.count("")


def first_filled(cells: Sequence[Cell]) -> int:
    return next((index for index, cell in enumerate(cells) if cell != ""), 0)


def is_total_label(text: str) -> bool:
    return bool(_MAY_BE_TOTAL.search(text) and _TOTAL_LABEL.fullmatch(fold(text)))


def is_footer_text(text: str) -> bool:
    """A page number, a print stamp or a ruled line."""
    return bool(_FOOTER.fullmatch(fold(text))) or (len(text) > 4 and not text.strip("-=+ "))


def looks_like_total(cells: Sequence[Cell]) -> bool:
    """A label such as "Total" followed by nothing but numbers."""
    start = 0 if cells[0] != "" else first_filled(cells)
    label = str(cells[start])
    return (
        is_total_label(label)
        and not label.startswith(GUARD)
        and all(shape(cell) in (EMPTY, NUMBER) for cell in cells[start + 1 :])
    )


def looks_like_footer(cells: Sequence[Cell]) -> bool:
    if filled(cells) != 1:
        return False
    text = str(cells[first_filled(cells)])
    return is_footer_text(text) and not text.startswith(GUARD)


def repeats(cells: Sequence[Cell], header: Sequence[Cell]) -> bool:
    """Whether a row is the header again, as at the top of each printed page."""
    return all(
        str(cell).lower() == str(name).lower() for cell, name in zip(cells, header, strict=False)
    ) and (filled(cells) == filled(header) > 1)
