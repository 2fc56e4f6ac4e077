"""Cells as text: how they are shown and compared."""

import re
import unicodedata
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache

# Before a cell of a CSV file, this says that the cell is plain text.
GUARD = "'"
NULL_WORDS = frozenset(
    {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "#n/a", "null", "(null)", "none", "nan", "nat"}
    | {"\\n", "n/d", "s/d", "k.a.", "b/d", "н/д", "#н/д", "#nv", "#n/d"}
)
_NOT_WORD = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Lower case without accents or punctuation, for comparing words: "Début_Réel" is "debut reel"."""
    return _fold_word(text) if len(text) <= 60 else _fold(text)


def _fold(text: str) -> str:
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("ł", "l"))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _NOT_WORD.sub(" ", text).strip()


# Every import compares its headings with the same few thousand names.
_fold_word = lru_cache(maxsize=10_000)(_fold)


def is_null(cell: object) -> bool:
    return isinstance(cell, str) and cell.lower() in NULL_WORDS


def exact(number: int | float | Decimal) -> Decimal:
    """A spreadsheet shows 15 digits; the rest of a float is noise from binary fractions."""
    return Decimal(f"{number:.15g}") if isinstance(number, float) else Decimal(number)


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float | Decimal):
        number = exact(cell)
        return f"{number:f}" if abs(number.adjusted()) < 40 else str(number)
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' if cell.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def shortened(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
