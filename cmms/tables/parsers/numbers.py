"""Numbers and money."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from ..table import Cell, Column, Parsed, Question
from ..text import exact
from .cells import Unreadable, parse_cells, parse_items

LARGEST_EXPONENT = 30
_CURRENCY = re.compile(
    r"(?:us|r|a|au|c|ca|nz|mx)?\$|[€£¥₽₹₴₺₩₦₪]|(?<![^\W\d])(?:"
    r"usd|eur|euros?|gbp|chf|pln|rub|brl|mxn|ars|clp|cop|pen|cad|aud|nzd|inr|jpy|cny|zar|sek|nok|dkk|czk|"
    r"huf|ron|uah|kzt|try|zł|zl|kč|kr|rs|руб|р|грн)\.?(?![^\W\d])"
)
_SAME_CURRENCY = {"€": "eur", "euro": "eur", "euros": "eur", "£": "gbp", "zł": "pln", "zl": "pln"}
_SAME_CURRENCY |= {"₽": "rub", "руб": "rub", "р": "rub", "r$": "brl", "us$": "$", "usd": "$"}
_PLAIN = re.compile(r"-?[0-9]+(?:[.,][0-9]{1,2})?")
_TYPOGRAPHY = str.maketrans("\u00a0\u202f\u2009’−–", "   '--")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    return re.compile(
        rf"(?:(?:\d+|{grouped}{lakhs})(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[+-]?\d{{1,3}})?", re.ASCII
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


class Amount(NamedTuple):
    """What a cell means if the decimal mark is a point, and if it is a comma."""

    with_point: Decimal | None
    with_comma: Decimal | None
    currency: str = ""

    def value(self, mark: str) -> Decimal:
        number = self.with_point if mark == "." else self.with_comma
        if number is None:
            raise Unreadable(
                _("“%(value)s” does not fit this column, which has decimal points.")
                if mark == "."
                else _("“%(value)s” does not fit this column, which has decimal commas.")
            )
        if not number.is_finite() or number.adjusted() > LARGEST_EXPONENT:
            raise Unreadable(_("“%(value)s” is too large a number."))
        return number


def parse_numbers(column: Column, *, decimal_mark: str | None = None) -> Parsed[Decimal]:
    """Raises Question, with option "decimal_mark", if nothing tells what 1.234 or 1,234 means."""
    amounts = parse_cells(column, _amount)
    mark = decimal_mark or choose_decimal_mark(column, enumerate(amounts.values))
    currencies = Counter(amount.currency for amount in amounts.values if amount and amount.currency)
    allowed = ["", *(currency for currency, _count in currencies.most_common(1))]

    def convert(amount: Amount) -> Decimal:
        if amount.currency not in allowed:
            raise Unreadable(_("“%(value)s” is in another currency than the rest of the column."))
        return amount.value(mark)

    parsed = parse_items(column, amounts.values, convert)
    parsed.problems = sorted(amounts.problems + parsed.problems)
    return parsed


def choose_decimal_mark(column: Column, amounts: Iterable[tuple[int, Amount | None]]) -> str:
    """The mark that the amounts, each given with the index of its cell, show the column to use."""
    votes: Counter[str] = Counter()
    doubtful = None
    for index, amount in amounts:
        if amount is None or amount.with_point == amount.with_comma:
            continue
        if amount.with_point is None or amount.with_comma is None:
            votes["," if amount.with_point is None else "."] += 1
        elif isinstance(column.cells[index], str):
            own_mark = "." if abs(amount.with_point) < abs(amount.with_comma) else ","
            # The delimiter may confirm a decimal mark, but is too weak a sign to multiply by 1000.
            if doubtful is None or (doubtful[1] == column.usual_decimal_mark != own_mark):
                doubtful = (index, own_mark)
    if doubtful is None or len(votes) == 1:
        return "," if votes[","] > votes["."] else "."
    index, own_mark = doubtful
    if not votes and own_mark == column.usual_decimal_mark:
        return own_mark
    line, example = column.lines[index], str(column.cells[index])
    message = _(
        "Column “%(column)s”, line %(line)s: “%(value)s” may have decimals or thousands. "
        "Say whether the decimal mark is a point or a comma."
    ) % {"column": column.heading, "line": line, "value": example}
    raise Question(message, "decimal_mark", (".", ","), column.heading, line, example)


def read_amount(cell: Cell) -> Amount | None:
    """None if the cell is not a number under either decimal mark."""
    if not isinstance(cell, str):
        if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal):
            return None
        return Amount(exact(cell), exact(cell))
    if _PLAIN.fullmatch(cell):
        if "," in cell:
            return Amount(None, Decimal(cell.replace(",", ".")))
        number = Decimal(cell)
        return Amount(number, None if "." in cell else number)
    if len(cell) > 80:
        return None
    text, currency = cell.lower().translate(_TYPOGRAPHY), ""
    if found := _CURRENCY.search(text):
        before, after = text[: found.start()].strip(), text[found.end() :].strip()
        if before.strip("(+-") and after.strip(")-"):
            return None
        text, currency = before + after, found[0].rstrip(".")
    sign, text = _split_sign(text)
    point, comma = (
        Decimal(sign + text.translate(_TO_PLAIN[mark])) if _GRAMMARS[mark].fullmatch(text) else None
        for mark in ".,"
    )
    if point is None and comma is None:
        # Accounting formats show zero as a currency sign and a dash.
        return Amount(Decimal(0), Decimal(0)) if currency and sign and not text else None
    return Amount(point, comma, _SAME_CURRENCY.get(currency, currency))


def _split_sign(text: str) -> tuple[str, str]:
    # "120,-" is a round price, not a negative one.
    if text.endswith((",-", ".-", ",--", ".--")):
        text = text.rstrip("-")[:-1]
    if text.startswith("(") and text.endswith(")"):
        return "-", text[1:-1].strip()
    if text.startswith("-"):
        return "-", text[1:].strip()
    if text.endswith("-"):
        return "-", text[:-1].strip()
    return "", text.removeprefix("+").strip()


def _amount(cell: Cell) -> Amount:
    amount = read_amount(cell)
    if amount is None:
        raise Unreadable(_("“%(value)s” is not a number."))
    return amount
