import random
from datetime import UTC, datetime
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

from cmms.tables import (
    Limits,
    TableError,
    parse_datetimes,
    parse_hours,
    parse_numbers,
    parse_text,
    read_table,
)
from tests.shared import shared_file, shared_rows

FILES = Path(__file__).with_name("files")
LOG = "Asset,Date,Cost\nA,2024-01-31,10\nB,2024-02-01,20\n"
ROWS = [["A", "2024-01-31", "10"], ["B", "2024-02-01", "20"]]


def read(content, **options):
    return read_table(
        BytesIO(content.encode() if isinstance(content, str) else content), "log.csv", **options
    )


def cells(table):
    return [list(row.cells) for row in table.rows]


def lines(items):
    return [item.line for item in items if item.line]


def workbook(**sheets):
    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
    return output.getvalue()


def archive(members):
    output = BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return output.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *[LOG.replace(",", delimiter) for delimiter in (",", ";", "\t", "|", " , ")],
        *[LOG.replace("\n", ending) for ending in ("\r\n", "\r", "\r\r\n", ",\n", "\n,,\n")],
        *[LOG.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        "sep=:\n" + LOG.replace(",", ":"),
        LOG.replace("0\n", "0,\n"),
        LOG + "\x1a",
        "Repairs, plant 2\nPrinted:,2024-03-01\n\n" + LOG,
        "Repairs;;\n;;\n" + LOG.replace(",", ";"),
        LOG.replace("B,", "Page 2\nASSET,Date,Cost\nB,"),
        LOG + "Total,,30\n",
        LOG + ",Итого:,30\n",
        LOG.replace("B,", "A Total,,10\nB,") + "Grand Total,,30\n",
        '[{"Asset": "A", "Date": "2024-01-31", "Cost": "10"},'
        '{"Cost": "20", "Asset": "B", "Date": "2024-02-01"}]',
    ],
)
def test_files_as_people_save_them(content):
    table = read(content)
    assert (table.headings, cells(table), table.bad_rows) == (["Asset", "Date", "Cost"], ROWS, [])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Válvula dañada", "cp1252"), ("Manutenção", "cp1252"), ("Öl geprüft 5 €", "cp1252"),
        ("Pièce à côté", "cp1252"), ("Łożysko pęknięte", "cp1250"), ("Wymiana łożyska", "cp1250"),
        ("Замена подшипника", "cp1251"), ("Замена подшипника", "cp866"), ("Öl geprüft", "cp850"),
    ],
)  # fmt: skip
def test_code_pages_are_guessed_and_said_to_be(text, encoding):
    table = read(f"Asset;Text\nA;{text}\n".encode(encoding))
    assert (cells(table), table.encoding, table.encoding_guessed) == ([["A", text]], encoding, True)
    assert encoding in table.notes[0].message


def test_a_named_encoding_is_used():
    table = read("Asset;Text\nA;ł\n".encode("iso-8859-2"), encoding="iso-8859-2")
    assert (cells(table), table.encoding_guessed) == ([["A", "ł"]], False)


def test_lines_are_those_of_the_file_and_left_out_rows_are_noted():
    table = read('sep=,\nLog\n\nAsset,Text,Cost\nA,"two\nlines",1\nAsset,Text,Cost\n\nB,x,2\nTotal,,3\n')
    assert (table.header_line, lines(table.rows), lines(table.notes)) == (4, [5, 9], [2, 7, 10])


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r'"Line \"A\", C:\temp"', r'Line "A", C:\temp'),
        (r'"Pipe 3\""', 'Pipe 3"'),
        (r"Pipe 3\" long", 'Pipe 3" long'),
        (r'"C:\temp\"', "C:\\temp\\"),
        (r'"a\"" b"', r"a\" b"),
        ('"A" line leaks', '"A" line leaks'),
        ('Pipe 3" long', 'Pipe 3" long'),
    ],
)
def test_quotes(written, meant):
    assert cells(read(f"Asset,Text,Cost\nA,{written},1\nB,x,2\n")) == [["A", meant, "1"], ["B", "x", "2"]]


@pytest.mark.parametrize(
    "row", ["C,a,b,2024-01-01,3", 'C,"open,2024-01-01,3', "C,2024-01-01,3", "C,a,b,2024-01-01,"]
)
def test_a_broken_row_spoils_only_itself(row):
    table = read(f'Asset,Text,Date,Cost\nA,x,2024-01-01,1\n{row}\nB,"y",2024-01-02,2\nD,z,2024-01-03,4\n')
    assert (lines(table.rows), lines(table.bad_rows)) == ([2, 4, 5], [3])


def test_escaped_quotes_at_the_end_of_a_line():
    assert cells(read('Asset,Text\nA,"line \\"B\\""\n')) == [["A", 'line "B"']]


def test_a_zip_bomb_is_refused_for_the_size_it_declares():
    content = bytearray(archive({"xl/workbook.xml": "x"}))
    size_field = content.index(b"PK\x01\x02") + 24
    content[size_field : size_field + 4] = (900_000_000).to_bytes(4, "little")
    with pytest.raises(TableError, match="unpacks to 900 MB"):
        read(bytes(content))


def test_two_stray_quotes_do_not_hide_the_rows_between_them():
    table = read('Asset,Text,Date\nA,"seal,2024-01-01\nB,x,2024-01-02\nC,pipe 3",2024-01-03\n')
    assert lines(table.notes) == [2]


def test_short_rows_are_filled_up_with_a_note():
    table = read("Asset,Cost,Text\nA,1,x\nB,2\n")
    assert (cells(table)[1], lines(table.notes)) == (["B", "2", ""], [3])


@pytest.mark.parametrize(
    "row", ["Total,2024-03-01,30", "Total station,,", "Summit,,30", "Printed circuit oven,,"]
)
def test_what_could_be_data_is_kept(row):
    assert len(read(LOG + row).rows) == 3


def test_a_supplier_called_total_is_kept_and_a_sum_is_not():
    assert len(read("Supplier,Cost\nShell,1\nBP,2\nTotal,7\n").rows) == 3
    assert len(read("Supplier,Cost\nShell,1\nBP,2\nTotal,3\n").rows) == 2


def test_blank_and_duplicate_headings():
    table = read("Date,,date,,Cost\n1,2,3,,4\n")
    assert table.headings == ["Date", "Column B", "date (2)", "Cost"]
    assert table.column(" COST").cells == ["4"]
    with pytest.raises(TableError, match="Date, Column B"):
        table.column("Price")


def test_known_headings_find_the_header_among_words():
    table = read("Plant,North,Area\nSerial,Group,Name\nA,pumps,Feed\n", known_headings=["serial", "GROUP"])
    assert table.header_line == 2


def test_no_row_is_lost_without_headings():
    table = read("A,2024-01-31,10\nB,2024-02-01,20\nC,soon,unknown\n")
    assert (table.header_line, lines(table.rows)) == (None, [1, 2, 3])


def test_one_column_is_not_split_at_decimal_commas():
    assert cells(read("Cost\n1,5\n2,5\n")) == [["1,5"], ["2,5"]]
    assert cells(read("Asset;Cost, EUR\nA;1,5\nB;2,5\n")) == [["A", "1,5"], ["B", "2,5"]]


def test_json_lines_and_items():
    table = read('[\n{"a": 1.10,\n "b": null},\n7,\n{"c": {"d": 1}}\n]')
    assert cells(table) == [[Decimal("1.10"), "", ""], ["", "", '{"d": 1}']]
    assert (lines(table.rows), lines(table.bad_rows)) == ([2, 5], [4])


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_spreadsheets(kind):
    table = read_table(FILES / f"log.{kind}", "misnamed.csv")
    assert (table.format, table.sheet, table.other_sheets) == (kind, "Log", ["Summary"])
    assert (table.header_line, lines(table.rows), lines(table.notes)) == (3, [4, 5], [1, 6])
    assert parse_text(table.column("Serial")).values == ["007", "7"]
    assert parse_text(table.column("Remarks")).values == ["Łożysko", "Подшипник"]
    assert parse_numbers(table.column("Cost")).values == [Decimal("1234.5"), Decimal("1.234")]
    assert parse_hours(table.column("Hours")).values == [3, 0.5]
    assert parse_datetimes(table.column("Date"), UTC).values[0] == datetime(2024, 1, 31, 14, 30, tzinfo=UTC)


def test_choice_of_sheet():
    content = workbook(
        Sums=[["Row Labels", "Sum of Cost"], *[["A", 1]] * 9],
        Staff=[["Name", "Shift"], *[["Ann", 1]] * 9],
        Log={2: ["", "Asset", "Cost"], 4: ["", "A", 1]},
    )
    table = read(content, known_headings=["asset", "cost"])
    assert (table.sheet, table.headings, lines(table.rows)) == ("Log", ["Asset", "Cost"], [5])
    assert read(content, sheet="staff").sheet == "Staff"
    with pytest.raises(TableError, match="Sums, Staff, Log"):
        read(content, sheet="Other")


def test_formula_errors_are_not_taken_for_empty_cells():
    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Asset", "A", "B"])
        sheet.write_column(0, 1, ["Cost", 1])
        sheet.write_formula(2, 1, "=1/0", None, "#DIV/0!")
    problems = parse_numbers(read(output.getvalue()).column("Cost")).problems
    assert [(problem.line, problem.value) for problem in problems] == [(3, "#DIV/0!")]


REFUSALS = [
    (lambda: b"", {}, "empty"),
    (lambda: workbook(Log=[]), {}, "empty"),
    (lambda: b"%PDF-1.7", {}, "document"),
    (lambda: b"<html><table>", {}, "web page"),
    (lambda: bytes(range(256)), {}, "not a table"),
    (lambda: archive({"log.csv": LOG}), {}, "ZIP archive"),
    (lambda: workbook(Log=ROWS)[:900], {}, "damaged"),
    (lambda: (FILES / "log.xls").read_bytes()[:600], {}, "damaged"),
    (lambda: "a,b\né,é\n".encode() + b"\xff,1", {}, "Line 3 is not valid utf-8"),
    (lambda: LOG, {"encoding": "klingon"}, "not a known encoding"),
    (lambda: '[{"a": 1},\n{"a" 2}]', {}, "line 2"),
    (lambda: '{"a": 1}', {}, "list of objects"),
    (lambda: '[{"a":' + "[" * 100_000, {}, "nested too deeply"),
    (lambda: LOG, {"limits": Limits(file_bytes=10)}, "larger than"),
    (lambda: LOG, {"limits": Limits(rows=1)}, "more than 1 rows"),
    (lambda: "a," * 600, {}, "more than 500 columns"),
    (lambda: workbook(Log={0: ["a"], 20_000: [None] * 400 + ["b"]}), {}, "far more cells"),
    (lambda: workbook(Log=[["a"] * 501]), {}, "more than 500 columns"),
    (lambda: 'a","b\n' * 1000, {}, "Quotation marks"),
    (lambda: workbook(Log={0: ["a"], 50_000: [None] * 16_383 + ["b"]}), {}, "far more cells"),
    (
        lambda: archive({"xl/workbook.xml": bytes(3_000_000)}),
        {"limits": Limits(unpacked_bytes=10**6)},
        "unpacks to 3 MB",
    ),
    (lambda: archive(dict.fromkeys("abc", "")), {"limits": Limits(parts=2)}, "more than 2 parts"),
]


@pytest.mark.parametrize(("make", "options", "cause"), REFUSALS, ids=[cause for *_, cause in REFUSALS])
def test_refusals_name_the_file_and_the_cause(make, options, cause):
    with pytest.raises(TableError, match=f"^log.csv: .*{cause}"):
        read(make(), **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(TableError, match="cannot be opened"):
        read_table(tmp_path / "missing.csv")


def check_reads_or_refuses(content):
    try:
        table = read(content)
    except TableError as error:
        cause = str(error).removeprefix("log.csv: ")
    else:
        numbers = lines(table.rows) + lines(table.bad_rows)
        assert len(set(numbers)) == len(numbers)
        assert all(len(row.cells) == len(table.headings) for row in table.rows)
        return
    assert len(cause.split()) > 3


PIECES = [*",;\t\"\\\n\r'[]{}: 1é", "Total", "sep=", "2024-01-31", "Asset", '[{"a":', "1,5", "\ufeff"]


@settings(max_examples=150)
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_content_is_read_or_refused(content):
    check_reads_or_refuses(content)


@pytest.mark.parametrize("name", ["log.xls", "log.ods"])
def test_a_damaged_workbook_is_read_or_refused(name):
    generator = random.Random(1)
    for _ in range(3):
        content = bytearray((FILES / name).read_bytes())
        for _ in range(8):
            content[generator.randrange(8, len(content))] = generator.randrange(256)
        check_reads_or_refuses(bytes(content))


@pytest.mark.parametrize(
    "name", ["excavators/excavators.csv", "azure-pdm/PdM_maint.csv", "wind-turbines/HTW_Costs.csv"]
)
def test_public_files_match_the_standard_library(name):
    table = read_table(shared_file(f"data/{name}"))
    assert cells(table) == [[cell.strip() for cell in row.values()] for row in shared_rows(name)]
    assert table.bad_rows == table.notes == []


def test_the_shifted_excavator_line_is_reported():
    table = read_table(shared_file("data/excavators/excavators-cleaned.csv"))
    assert (lines(table.bad_rows), len(table.rows)) == ([3454], 5484)
    assert "“PM01” stands under “Cost”" in table.bad_rows[0].message
    assert parse_numbers(table.column("Cost")).problems == []


def test_wind_turbine_failures():
    table = read_table(shared_file("data/wind-turbines/htw-failures-2016.csv"))
    times = parse_datetimes(table.column("Timestamp"), UTC).values
    assert (table.headings[0], len(times), times[0]) == (
        "Turbine_ID",
        16,
        datetime(2016, 7, 18, 2, 10, tzinfo=UTC),
    )
