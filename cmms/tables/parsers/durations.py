"""Durations, in hours."""

import re
from datetime import time, timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from ..table import Cell, Column, Parsed
from ..text import cell_text, fold
from .cells import Unreadable, parse_cells, parse_items
from .numbers import Amount, choose_decimal_mark, read_amount

HOUR = 3600
_UNIT_WORDS = {
    1: "s sec secs second seconds seg segundo segundos sek sekunde sekunden seconde secondes sekund с сек",
    60: "m mn min mins minute minutes minuto minutos minuten minut minuta minuty м мин минута минуты минут",
    HOUR: "h hr hrs hs hour hours hora horas std stunde stunden heure heures godz godzina godziny godzin "
    "ч час часа часов",
    24 * HOUR: "d day days dia dias tag tage j jour jours dzien dni д дн день дня дней сут",
}
_SECONDS = {fold(word): seconds for seconds, words in _UNIT_WORDS.items() for word in words.split()}
_CLOCK = re.compile(r"(?:(\d{1,5}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
_TERM = re.compile(r"(\d[\d.,\s]*|[.,]\d+\s*)([^\W\d]+|$)\.?,?\s*")
_ISO = re.compile(r"p(\d+d)?(?:t([\d.hms]+))?")

# An amount, and the seconds in its unit.
Term = tuple[Amount, int]


def parse_hours(column: Column, *, decimal_mark: str | None = None) -> Parsed[Decimal]:
    """A bare number is hours, 3:00 is hours and minutes, and a day has 24 hours."""
    durations = parse_cells(column, _terms)
    amounts = ((index, term[0]) for index, terms in enumerate(durations.values) for term in terms or ())
    mark = decimal_mark or choose_decimal_mark(column, amounts)

    def convert(terms: list[Term]) -> Decimal:
        hours = sum((amount.value(mark) * seconds for amount, seconds in terms), Decimal(0)) / HOUR
        if hours < 0:
            raise Unreadable(_("“%(value)s” is a negative duration."))
        return hours

    parsed = parse_items(column, durations.values, convert)
    parsed.problems = sorted(durations.problems + parsed.problems)
    return parsed


def _terms(cell: Cell) -> list[Term]:
    if amount := read_amount(cell):
        terms = [] if amount.currency else [(amount, HOUR)]
    elif isinstance(cell, timedelta):
        terms = [_seconds(Decimal(round(cell.total_seconds())))]
    elif isinstance(cell, str | time):
        terms = _written_terms(cell_text(cell).lower())
    else:
        terms = []
    if not terms:
        raise Unreadable(_("“%(value)s” is not a duration. Write it as 1.5, 1:30 or 90 min."))
    return terms


def _seconds(count: Decimal) -> Term:
    return Amount(count, count), 1


def _written_terms(text: str) -> list[Term]:
    if len(text) > 80:
        return []
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (Decimal(part or 0) for part in clock.groups())
        return [_seconds((days * 24 + hours) * HOUR + minutes * 60 + seconds)]
    if iso := _ISO.fullmatch(text):
        text = "".join(iso.groups(""))
    terms: list[Term] = []
    position = 0
    while position < len(text):
        term = _TERM.match(text, position)
        if not term:
            return []
        previous = terms[-1][1] if terms else None
        amount = read_amount(term[1].strip())
        # The minutes of "1h30" need no unit.
        unit = 60 if not term[2] and previous == HOUR else _SECONDS.get(fold(term[2]))
        if amount is None or unit is None or (previous and unit >= previous):
            return []
        terms.append((amount, unit))
        position = term.end()
    return terms
