"""Text and yes-or-no columns."""

from django.utils.translation import gettext as _

from ..table import Cell, Column, Parsed
from ..text import cell_text, fold
from .cells import Unreadable, parse_cells

_YES = {"1", "true", "t", "yes", "y", "x", "si", "s", "sim", "ja", "j", "oui", "tak", "да"}
_YES |= {"verdadero", "verdadeiro", "wahr", "vrai", "prawda", "истина"}
_NO = {"0", "false", "f", "no", "n", "nao", "nein", "non", "nie", "нет"}
_NO |= {"falso", "falsch", "faux", "falsz", "ложь"}


def parse_text(column: Column) -> Parsed[str]:
    """Every cell as text, "" if empty. Words such as NA stay: they may be somebody's code."""
    return Parsed([cell_text(cell).replace("\u00a0", " ") for cell in column.cells])


def parse_booleans(column: Column) -> Parsed[bool]:
    return parse_cells(column, _boolean)


def _boolean(cell: Cell) -> bool:
    word = fold(cell_text(cell))
    if word not in _YES and word not in _NO:
        raise Unreadable(_("“%(value)s” is neither yes nor no."))
    return word in _YES
