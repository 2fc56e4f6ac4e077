from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cmms.tables import (
    Column,
    DateOrder,
    Question,
    join_date_parts,
    parse_booleans,
    parse_dates,
    parse_datetimes,
    parse_hours,
    parse_numbers,
    parse_text,
)

BERLIN = ZoneInfo("Europe/Berlin")


def column(*cells, mark=None):
    return Column("Heading", range(2, len(cells) + 2), cells, mark)


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def lines(remarks):
    return [remark.line for remark in remarks]


def test_text_keeps_codes_as_they_are_shown():
    parsed = parse_text(column(7.0, "007", "7.0", 0.1 + 0.2, 1e15, "NA", ""))
    assert parsed.values == ["7", "007", "7.0", "0.3", "1000000000000000", "NA", ""]


def test_booleans():
    parsed = parse_booleans(column("Sí", "ДА", "x", 1.0, True, "Não", "FALSCH", 0, "N/A", "maybe", "-1x"))
    assert parsed.values == [True] * 5 + [False] * 3 + [None] * 3
    assert lines(parsed.problems) == [11, 12]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *[(cell, "1234.5") for cell in ("1234.5", "1234,5", "1,234.50", "1.234,50", "1 234,5", "1'234.5")],
        *[(cell, "1234.5") for cell in ("$1,234.50", "1\u00a0234,50 zł", "R$ 1.234,50", "EUR1234.5", 1234.5)],
        *[(cell, "-12.5") for cell in ("(12.50)", "12,50-", "-$12.5", "$-12.5", "($12.50)", "−12,5 €")],
        ("1.234.567", "1234567"), ("12,34,567.5", "1234567.5"), ("0,125", "0.125"), ("1234.567", "1234.567"),
        ("1,5E+03", "1500"), ("120,- €", "120"), ("$ -", "0"), (",5", "0.5"), ("5 руб.", "5"),
        (1.234, "1.234"),
    ],
)  # fmt: skip
def test_number_forms(cell, expected):
    assert parse_numbers(column(cell)).values == [Decimal(expected)]


@pytest.mark.parametrize(
    "cell", ["PM01", "1.2.3", "12,34.5", "1 2", "5%", "1$2", "inf", "1e999", "--5", True, date(2024, 1, 5)]
)
def test_what_is_no_number_is_a_problem_of_its_row(cell):
    parsed = parse_numbers(column("1", cell))
    assert (parsed.values, lines(parsed.problems)) == ([1, None], [3])


@pytest.mark.parametrize(
    "parser", [parse_numbers, parse_hours, parse_booleans, lambda c: parse_dates(c, UTC)]
)
def test_null_words_are_empty(parser):
    parsed = parser(column("", "NA", "n/a", "NULL", "-", "#N/A"))
    assert (parsed.values, parsed.problems) == ([None] * 6, [])


@pytest.mark.parametrize(
    ("cells", "usual", "answer", "expected"),
    [
        (("1.234", "2,5"), ".", None, "1234"),
        (("1.234", "2.5"), ",", None, "1.234"),
        (("1.234",), ".", None, "1.234"),
        (("1,234",), ",", None, "1.234"),
        (("1.234",), ".", ",", "1234"),
    ],
)
def test_the_column_the_delimiter_or_the_user_tells_the_decimal_mark(cells, usual, answer, expected):
    assert parse_numbers(column(*cells, mark=usual), decimal_mark=answer).values[0] == Decimal(expected)


@pytest.mark.parametrize(
    ("cells", "usual"),
    [
        (("5", "1.234"), None),
        (("5", "1.234"), ","),
        (("1.234", "1,234"), "."),
        (("1,5", "1.234", "1.5"), "."),
    ],
)
def test_an_ambiguous_number_is_asked_about(cells, usual):
    with pytest.raises(Question) as raised:
        parse_numbers(column(*cells, mark=usual))
    question = raised.value
    assert (question.option, question.line, question.example) == ("decimal_mark", 3, cells[1])


def test_the_odd_mark_or_currency_out_is_a_problem():
    assert lines(parse_numbers(column("1.5", "2.5", "12,34")).problems) == [4]
    assert lines(parse_numbers(column("5 €", "EUR 6", "$7", "8")).problems) == [4]


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("3:00", 3), ("100:30", 100.5), ("0:00:36", 0.01), ("8 h", 8), ("90 min", 1.5), ("2 d", 48),
        ("1,5 Std.", 1.5), ("1h30", 1.5), ("1 day 2 hours 15 min", 26.25), ("2 дня", 48), ("PT01H30M", 1.5),
        ("1 day, 2:00:00", 26), (2.5, 2.5), ("2,5", 2.5), (time(3, 15), 3.25), (timedelta(days=1.5), 36),
    ],
)  # fmt: skip
def test_duration_forms(cell, hours):
    assert parse_hours(column(cell)).values == [Decimal(str(hours))]


@pytest.mark.parametrize("cell", ["3:75", "-2", "2 months", "$5", "soon", "2 h 3 h", date(2024, 1, 1)])
def test_what_is_no_duration(cell):
    parsed = parse_hours(column(cell))
    assert (parsed.values, lines(parsed.problems)) == ([None], [2])


@pytest.mark.parametrize(
    "cell",
    [
        "2024-01-31", "2024/1/31", "2024.01.31", "31.01.2024", "31. 1. 2024", "31/01/2024", "1/31/2024",
        "31-01-2024", "31.01.24", "1/31/24", "20240131", 20240131.0, "45322", 45322.0, date(2024, 1, 31),
        "31-Jan-24", "31JAN2024", "January 31st, 2024", "Wed, 31 Jan 2024", "2024-Jan-31", "Mi 31.01.2024",
        "31 de enero de 2024", "quarta-feira, 31 de janeiro de 2024", "31. Jänner 2024", "31 janv. 2024",
        "31 stycznia 2024 r.", "31 января 2024 г.", "31.01.2024 г.",
    ],
)  # fmt: skip
def test_date_forms(cell):
    assert parse_dates(column(cell), BERLIN).values == [date(2024, 1, 31)]
    assert parse_datetimes(column(cell), BERLIN).values == [utc(2024, 1, 30, 23)]


@pytest.mark.parametrize(
    "months",
    [
        "Jan Feb Mar Apr May Jun Jul Aug Sept Oct Nov Dec",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "jan fev março abr mai jun jul ago set out nov dez",
        "Januar Februar März April Mai Juni Juli August September Okt November Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "янв февр марта апр мая июня июля авг сент окт нояб дек",
    ],
)
def test_month_names(months):
    parsed = parse_dates(column(*[f"5 {name} 2024" for name in months.split()]), UTC)
    assert parsed.values == [date(2024, month, 5) for month in range(1, 13)]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-01-31 14:30", "2024-01-31T14:30:00.000", "2024-01-31T13:30:00Z", "2024-01-31 08:30:00 -0500",
        "2024-01-31T19:00+05:30", "2024-01-31 13:30:00+00", "31.01.2024, 14:30 Uhr", "1/31/24 2:30 PM",
        "31/01/2024 2:30 p. m.", "31 janvier 2024 à 14h30", "Wed, 31 Jan 2024 13:30:00 GMT",
        "31.01.2024 14.30",
        "20240131143000", "20240131T133000Z", 45322.604166666664, "45322,6041667", "31JAN2024:14:30:00",
        datetime(2024, 1, 31, 14, 30), "Wed Jan 31 14:30:00 2024",
    ],
)  # fmt: skip
def test_datetime_forms(cell):
    assert parse_datetimes(column(cell), BERLIN).values == [utc(2024, 1, 31, 13, 30)]


def test_midnight_and_noon():
    parsed = parse_datetimes(column("2024-01-31 12:05 AM", "2024-01-31 12 pm", "2024-01-31 24:00"), UTC)
    assert parsed.values == [utc(2024, 1, 31, 0, 5), utc(2024, 1, 31, 12), utc(2024, 2, 1)]


@pytest.mark.parametrize(
    "cell",
    [
        "2023-02-29",
        "31.02.2024",
        "2024",
        7.0,
        "Jan 2024",
        "9999-12-31",
        "2024-01-31 25:00",
        "2024-01-31 9:00 EST",
    ],
)
def test_what_is_no_date(cell):
    parsed = parse_datetimes(column("00.00.0000", cell), UTC)
    assert (parsed.values, lines(parsed.problems)) == ([None, None], [3])


def test_an_offset_can_change_the_day():
    assert parse_dates(column("2024-01-31T23:30Z"), BERLIN).values == [date(2024, 2, 1)]


def test_one_value_decides_the_order_of_its_column_and_is_named():
    parsed = parse_dates(column("01/02/2024", "01/13/2024"), UTC)
    assert (parsed.values[0], lines(parsed.notes)) == (date(2024, 1, 2), [3])
    assert parse_dates(column("01/02/2024", "13/01/1985", "13/01/85"), UTC).values == [
        date(2024, 2, 1),
        date(1985, 1, 13),
        date(1985, 1, 13),
    ]
    assert parse_dates(column("02/02/2024"), UTC).values == [date(2024, 2, 2)]


@pytest.mark.parametrize(
    "cells", [("01/01/2024", "01.02.2024"), ("13/01/2024", "01/13/2024", "14/01/2024"), ("", "24-01-15")]
)
def test_an_ambiguous_order_is_asked_about(cells):
    with pytest.raises(Question) as raised:
        parse_dates(column(*cells), UTC)
    question = raised.value
    assert (question.option, question.column, question.line, question.example) == (
        "order",
        "Heading",
        3,
        cells[1],
    )
    assert cells[1] in str(question)


def test_the_answer_is_followed():
    parsed = parse_dates(column("01/02/2024", "13/02/2024", "2024-03-04"), UTC, order="month-first")
    assert (parsed.values, lines(parsed.problems)) == ([date(2024, 1, 2), None, date(2024, 3, 4)], [3])
    parsed = parse_dates(column("24-01-15", "15 Jan 24"), UTC, order=DateOrder.YEAR_FIRST)
    assert parsed.values == [date(2024, 1, 15)] * 2


def test_clock_changes_are_noted():
    parsed = parse_datetimes(column("2024-03-31 02:30", "2024-10-27 02:30", "2024-10-27 02:30+01:00"), BERLIN)
    assert parsed.values == [utc(2024, 3, 31, 1, 30), utc(2024, 10, 27, 0, 30), utc(2024, 10, 27, 1, 30)]
    assert ["skipped" in note.message for note in parsed.notes] == [True, False]


def test_a_day_without_a_midnight_stays_that_day():
    parsed = parse_datetimes(column("2018-11-04"), ZoneInfo("America/Sao_Paulo"))
    assert (parsed.values, parsed.notes) == ([utc(2018, 11, 4, 3)], [])


@pytest.mark.parametrize(
    "cell", ["6:00", "6 am", time(6), 0.25, "0,2500", "060000", 600.0, 6.0, timedelta(hours=6)]
)
def test_time_in_its_own_column(cell):
    assert parse_datetimes(column("2024-01-31"), UTC, time=column(cell)).values == [utc(2024, 1, 31, 6)]


def test_date_in_three_columns():
    days = join_date_parts(
        column(2024.0, "24", "", 2024, ""), column(2.0, "févr.", "", 2, 2), column(1, "1", "", 30, 3)
    )
    parsed = parse_datetimes(days, UTC, time=column("6:00", "", "", "", ""))
    assert parsed.values == [utc(2024, 2, 1, 6), utc(2024, 2, 1), None, None, None]
    assert lines(parsed.problems) == [5, 6]


def test_a_bad_time_is_not_read_as_midnight():
    parsed = parse_datetimes(column("2024-01-31"), UTC, time=column("late"))
    assert (parsed.values, lines(parsed.problems)) == ([None], [2])


@given(
    st.lists(st.datetimes(datetime(1950, 1, 1), datetime(2100, 1, 1)), min_size=1),
    st.sampled_from(["%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d %B %Y %H:%M:%S", "%Y%m%d%H%M%S"]),
)
def test_dates_are_right_or_asked_about(moments, pattern):
    cells = column(*[moment.strftime(pattern) for moment in moments])
    try:
        parsed = parse_datetimes(cells, UTC)
    except Question:
        assert all(moment.day <= 12 for moment in moments)
        parsed = parse_datetimes(cells, UTC, order="month-first" if "/" in pattern else "day-first")
    assert parsed.values == [moment.replace(microsecond=0, tzinfo=UTC) for moment in moments]


@given(st.lists(st.text("0123456789 .,:/-+()$%ehdTZ²٣", min_size=1, max_size=20) | st.floats(), max_size=30))
def test_every_cell_gives_a_value_or_a_problem(cells):
    cells = column(*[cell for cell in cells if str(cell).strip("0 .:/-")])
    for parser in (parse_numbers, parse_hours, parse_booleans, lambda c: parse_datetimes(c, BERLIN, time=c)):
        with suppress(Question):
            parsed = parser(cells)
            empty = {line for line, value in zip(cells.lines, parsed.values, strict=True) if value is None}
            assert empty == set(lines(parsed.problems))
