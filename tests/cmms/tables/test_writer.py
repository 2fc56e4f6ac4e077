import csv
import json
from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import load_workbook

from cmms.tables import (
    ReportSheet,
    TableError,
    parse_booleans,
    parse_dates,
    parse_datetimes,
    parse_numbers,
    parse_text,
    read_table,
    write_report,
    write_table,
)

FORMATS = ["csv", "xlsx", "json"]
BERLIN, TOKYO = ZoneInfo("Europe/Berlin"), ZoneInfo("Asia/Tokyo")
AWKWARD = [
    "=1+1",
    "'=1",
    "''-",
    "'a",
    "@x",
    "+49",
    "-",
    "007",
    '="7"',
    "NA",
    'a\\"',
    '\\",\\"',
    "a;b;c;d",
    "a\r\nb",
]
AWKWARD += [
    "Total",
    "Page 2",
    "-----",
    "text",
    "<r>a</r>",
    "<r><t>&</r>",
    "_x000D_",
    "{=A1}",
    "http://a.b",
    "1,5",
]
PARSERS = {
    "text": parse_text,
    "number": parse_numbers,
    "day": lambda column: parse_dates(column, TOKYO),
    "instant": lambda column: parse_datetimes(column, TOKYO),
    "flag": parse_booleans,
}
TEXTS = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\ufeff")).map(str.strip)
ROW = st.tuples(
    st.sampled_from(AWKWARD) | TEXTS.filter(bool),
    st.none() | st.decimals(-999, 999, places=3) | st.decimals(-(10**18), 10**18, places=2),
    st.none() | st.dates(date(1900, 1, 1), date(2199, 1, 1)),
    st.none() | st.datetimes(datetime(1980, 1, 1), datetime(2100, 1, 1), timezones=st.just(UTC)),
    st.none() | st.booleans(),
)


def round_trip(headings, rows, kind, zone=None):
    table = read_table(BytesIO(write_table(headings, rows, kind, zone=zone)))
    parsed = [PARSERS[heading](table.column(heading)) for heading in headings]
    assert not table.bad_rows
    assert not any(column.problems for column in parsed)
    return list(zip(*[column.values for column in parsed], strict=True))


def sheet_xml(content):
    return ZipFile(BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()


@pytest.mark.parametrize("kind", FORMATS)
@settings(max_examples=6)
@given(rows=st.lists(ROW, min_size=1), zone=st.sampled_from([None, BERLIN, UTC]))
def test_what_is_written_reads_back(kind, rows, zone):
    assert round_trip(list(PARSERS), rows, kind, zone) == rows


@pytest.mark.parametrize("kind", FORMATS)
def test_awkward_values_read_back(kind):
    rows = [("a", Decimal(1)), ("b", Decimal("0.234")), ("Total", Decimal("1.234"))]
    assert round_trip(["text", "number"], rows, kind) == rows
    rows = [(text, None) for text in AWKWARD]
    assert round_trip(["text", "number"], rows, kind) == rows
    assert round_trip(["text"], [(text,) for text in AWKWARD], kind) == [(text,) for text in AWKWARD]
    assert round_trip(["number"], [[Decimal("1.234")]], kind) == [(Decimal("1.234"),)]


@pytest.mark.parametrize("kind", FORMATS)
def test_instants_survive_a_clock_change_and_another_plants_zone(kind):
    rows = [(datetime(2024, 10, 27, hour, 30, tzinfo=UTC),) for hour in range(3)]
    assert round_trip(["instant"], rows, kind, BERLIN) == rows


@pytest.mark.parametrize("kind", FORMATS)
def test_no_rows(kind):
    assert read_table(BytesIO(write_table(["a", "b"], [], kind))).rows == []


def test_csv_guards_text_and_not_numbers():
    content = write_table(["=a", "b"], [["-1+2", -5], ["\t=1", None], ["x;=1", True]], "csv")
    rows = list(csv.reader(content.decode("utf-8-sig").splitlines()))
    assert rows == [["'=a", "b"], ["'-1+2", "-5"], ["'\t=1", ""], ["x;=1", "true"]]


def test_json_types():
    row = [Decimal("1.10"), None, True, date(2024, 1, 31), float("nan"), {"shape": 1.5}]
    assert json.loads(write_table("abcdef", [row], "json")) == [
        {"a": 1.1, "b": None, "c": True, "d": "2024-01-31", "e": None, "f": {"shape": 1.5}}
    ]


def test_xlsx_cells_are_typed_and_never_formulas():
    row = ["=1+1", Decimal("1.5"), True, date(2024, 1, 31), datetime(2024, 1, 31, 12, tzinfo=UTC)]
    content = write_table("abcde", [row], "xlsx", zone=BERLIN)
    written = load_workbook(BytesIO(content)).get_sheet_by_index(0).to_python()[1]
    assert written == ["=1+1", 1.5, True, date(2024, 1, 31), datetime(2024, 1, 31, 13)]
    xml = sheet_xml(content)
    assert "<f>" not in xml
    assert 'state="frozen"' in xml
    assert '<autoFilter ref="A1:E2"' in xml


def test_what_cannot_be_written_is_refused():
    with pytest.raises(TableError, match="too long for XLSX"):
        write_table(["a"], [["x" * 40_000]], "xlsx")
    with pytest.raises(TableError, match="not a table format"):
        write_table(["a"], [], "doc")


def test_report():
    sheet = ReportSheet(
        "Costs: 2024/25", ["Asset", "Cost"], [["A", 1], ["B", 2]], "Costs", total=["Total", 3]
    )
    content = write_report([sheet, sheet])
    book = load_workbook(BytesIO(content))
    assert book.sheet_names == ["Costs  2024 25", "Costs  2024 25 (2)"]
    rows = book.get_sheet_by_index(1).to_python()
    assert rows == [["Costs", ""], ["", ""], ["Asset", "Cost"], ["A", 1], ["B", 2], ["Total", 3]]
    assert 'fitToPage="1"' in sheet_xml(content)
    assert len(read_table(BytesIO(content)).rows) == 2
