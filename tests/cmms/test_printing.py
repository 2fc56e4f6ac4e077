import io

import pytest
from pypdf import PdfReader

from cmms.printing.document import Column, Row, Table, render_pdf

CODE = "HYDRAULIC_GROUP"


def lines_in_a_column_of(millimetres):
    table = Table([Column("", millimetres), Column("", 180 - millimetres)], [Row([CODE, ""])])
    text = PdfReader(io.BytesIO(render_pdf("Title", "", [table]))).pages[0].extract_text()
    return [line.strip() for line in text.replace("\N{ZERO WIDTH SPACE}", "").splitlines()[1:-1]]


@pytest.mark.parametrize(("millimetres", "lines"), [(35, [CODE]), (29, ["HYDRAULIC_", "GROUP"])])
def test_a_code_stays_whole_or_breaks_at_its_joint(millimetres, lines):
    assert lines_in_a_column_of(millimetres) == lines


def test_a_code_too_wide_for_that_breaks_anywhere_and_loses_nothing():
    lines = lines_in_a_column_of(12)
    assert len(lines) > 2
    assert "".join(lines) == CODE
