"""The ways in which one date or time is written."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..table import Cell
from ..text import cell_text, fold

# English, Spanish, Portuguese, German, French, Polish and Russian, with the forms used after a day.
_MONTH_NAMES = (
    "january enero janeiro januar janner janvier styczen stycznia январь января",
    "february febrero fevereiro februar fevrier luty lutego февраль февраля",
    "march marzo marco marz maerz mrz mars marzec marca март марта",
    "april abril avril kwiecien kwietnia апрель апреля",
    "may mayo maio mai maj maja май мая",
    "june junio junho juni juin czerwiec czerwca июнь июня",
    "july julio julho juli juillet lipiec lipca июль июля",
    "august agosto aout sierpien sierpnia август августа",
    "september septiembre setiembre setembro septembre wrzesien wrzesnia сентябрь сентября",
    "october octubre outubro oktober octobre pazdziernik pazdziernika октябрь октября",
    "november noviembre novembro novembre listopad listopada ноябрь ноября",
    "december diciembre dezembro dezember decembre grudzien grudnia декабрь декабря",
)
_WEEKDAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday lunes martes miercoles jueves viernes sabado "
    "domingo segunda terca quarta quinta sexta feira montag dienstag mittwoch donnerstag freitag samstag "
    "sonntag lundi mardi mercredi jeudi vendredi samedi dimanche poniedzialek wtorek sroda czwartek piatek "
    "sobota niedziela понедельник вторник среда четверг пятница суббота воскресенье"
)
_FILLERS = {name[:length] for name in fold(_WEEKDAY_NAMES).split() for length in (2, 3, 4, None)}
_FILLERS |= {"st", "nd", "rd", "th", "of", "the", "de", "del", "er", "le", "den", "o", "r", "roku"}
_FILLERS |= {"г", "года"}


def _months_by_prefix() -> dict[str, int]:
    found: dict[str, set[int]] = {}
    for month, names in enumerate(_MONTH_NAMES, 1):
        for name in fold(names).split():
            for length in range(3, len(name) + 1):
                found.setdefault(name[:length], set()).add(month)
    return {prefix: months.pop() for prefix, months in found.items() if len(months) == 1}


MONTHS = _months_by_prefix()
SERIAL_EPOCH = date(1899, 12, 30)
# 1927 to 2119. A smaller number is more likely a year or an amount than a date.
SERIALS = (10_000, 80_000)
_TIME = (
    r"(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"|(?= ?[ap]\.? ?m))(?: ?(?P<half>[ap])\.? ?m\.?| ?(?:uhr|hrs?|h))?"
    r" ?(?P<utc>z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?"
)
_TIME_ALONE = re.compile(_TIME)
_TIME_AT_END = re.compile(rf"(?:(?<=\d)[t_:]|,? (?:(?:at|um|à|às|a las|o|в|-) )?){_TIME}$")
_COMMON = re.compile(r"(\d+[-./]\d+[-./]\d+)[ T](\d\d?:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)")
_COMPACT = re.compile(r"(\d{8})[t _]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d{4})?")
_DOTTED_TIME = re.compile(r"(?<=[\d] )(\d\d?)\.(\d\d)(?:\.(\d\d))?$")
_YEAR_AFTER_TIME = re.compile(r"(.+) (\d\d:\d\d:\d\d(?: utc| gmt)?) (\d{4})")
_NUMERIC = re.compile(r"(\d{1,4}) ?([-./ ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?(?: ?[гr]\.?)?")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_TOKEN = re.compile(r"\d+|[^\W\d]+")


class OpenDate(NamedTuple):
    """Three numbers whose order only the column can tell."""

    first: int
    second: int
    last: int
    short_year: bool
    may_start_with_year: bool = False
    named_month: bool = False


class Clock(NamedTuple):
    since_midnight: timedelta
    offset: timedelta | None = None


class Moment(NamedTuple):
    day: date | OpenDate
    clock: Clock | None = None


def read_moment(cell: Cell) -> Moment | None:
    try:
        if isinstance(cell, datetime):
            return Moment(cell.date(), Clock(_since_midnight(cell.time()), cell.utcoffset()))
        if isinstance(cell, date):
            return Moment(cell)
        if isinstance(cell, str) and (common := _COMMON.fullmatch(cell)):
            # Days and times recur in a log, so each half is read once.
            day, clock = _day(common[1]), _written_clock(common[2].lower())
            return Moment(day, clock) if day and clock else None
        text = " ".join(cell_text(cell).lower().split())
        return _written_moment(text) if len(text) <= 80 else None
    except ValueError:
        return None


def read_clock(cell: Cell) -> Clock | None:
    """A time of day that stands in a column of its own."""
    if isinstance(cell, datetime):
        return Clock(_since_midnight(cell.time()), cell.utcoffset())
    if isinstance(cell, float | Decimal) and 0 <= cell < 1:
        return Clock(timedelta(seconds=round(cell * 86400)))
    text = " ".join(cell_text(cell).lower().split())
    if re.fullmatch(r"0[.,]\d{3,20}", text):
        return read_clock(float(text.replace(",", ".")))
    if text.isdecimal():
        # An hour, HHMM or HHMMSS; a spreadsheet drops the leading zero.
        text = text.zfill(len(text) + len(text) % 2).ljust(4, "0")
        text = ":".join(text[start : start + 2] for start in range(0, len(text), 2))
    return _written_clock(text)


@lru_cache(maxsize=20_000)
def _written_clock(text: str) -> Clock | None:
    found = _TIME_ALONE.fullmatch(text)
    return _clock(found) if found else None


def _since_midnight(clock: time) -> timedelta:
    return timedelta(0, clock.hour * 3600 + clock.minute * 60 + clock.second, clock.microsecond)


def _written_moment(text: str) -> Moment | None:
    if _SERIAL.fullmatch(text):
        serial = float(text.replace(",", "."))
        if not SERIALS[0] <= serial < SERIALS[1]:
            return None
        days, seconds = divmod(round(serial * 86400), 86400)
        return Moment(SERIAL_EPOCH + timedelta(days), Clock(timedelta(0, seconds)) if seconds else None)
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}{compact[5] or ''}"
    elif (dotted := _DOTTED_TIME.search(text)) and dotted.start() > 6:
        text = f"{text[: dotted.start()]}{dotted[1]}:{dotted[2]}:{dotted[3] or '00'}"
    elif text[0:1].isalpha():
        text = _YEAR_AFTER_TIME.sub(r"\1 \3 \2", text)
    found = _TIME_AT_END.search(text, 5)
    day = _day(text[: found.start()] if found else text)
    clock = _clock(found) if found else None
    return None if day is None or (found and clock is None) else Moment(day, clock)


def _clock(found: re.Match[str]) -> Clock | None:
    hour, minute, second = int(found["hour"]), int(found["minute"] or 0), int(found["second"] or 0)
    if found["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 59 or seconds > 86400:
        return None
    offset = timedelta(0) if found["utc"] else None
    if found["sign"]:
        if int(found["hours"]) > 14:
            return None
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        offset *= -1 if found["sign"] == "-" else 1
    microseconds = int(found["fraction"][:6].ljust(6, "0")) if found["fraction"] else 0
    return Clock(timedelta(0, seconds, microseconds), offset)


@lru_cache(maxsize=20_000)
def _day(text: str) -> date | OpenDate | None:
    if len(text) == 8 and text.isdecimal():
        return date(int(text[:4]), int(text[4:6]), int(text[6:]))
    if numeric := _NUMERIC.fullmatch(text):
        first, separator, second, last = numeric.groups()
        if len(first) == 4 and len(last) <= 2:
            return date(int(first), int(second), int(last))
        if len(first) > 2 or len(last) not in (2, 4):
            return None
        short = len(last) == 2
        year_first = short and separator == "-" and len(first) == 2
        return OpenDate(int(first), int(second), int(last), short, year_first)
    weekday, _space, rest = text.partition(" ")
    if fold(weekday) in _FILLERS and _NUMERIC.fullmatch(rest):
        return _day(rest)
    return _day_with_month_name(_TOKEN.findall(fold(text)))


def _day_with_month_name(tokens: list[str]) -> date | OpenDate | None:
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    # "mar" is also Tuesday, which would come before the month.
    names = [word for word in words if word in MONTHS]
    if len(numbers) != 2 or not names:
        return None
    words.remove(names[-1])
    if not _FILLERS.issuperset(words):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(day) > 2 or len(year) not in (2, 4):
        return None
    if len(year) == 4:
        return date(int(year), MONTHS[names[-1]], int(day))
    return OpenDate(int(day), MONTHS[names[-1]], int(year), short_year=True, named_month=True)
