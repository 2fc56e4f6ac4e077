"""XLSX, XLS and ODS files, split into sheets of rows."""

import os
import pickle
import re
import subprocess
import sys
import zlib
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from ..table import MEGABYTE, ZONE_PROPERTY, Limits, Row, TableError

ZIP_START = b"PK\x03\x04"
XLS_START = b"\xd0\xcf\x11\xe0"
# Real workbooks unpack to 5 to 50 times their size.
_LARGEST_PACKING_RATIO = 200
_FORMAT_BY_MEMBER = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_TOO_MANY_CELLS = re.compile(rb"memory allocation|MemoryError|Cell limit")
_ZONE = re.compile(rf'name="{ZONE_PROPERTY}"[^<]*<vt:lpwstr>([\w/+-]{{1,60}})<'.encode())


@dataclass
class Sheet:
    name: str
    visible: bool
    rows: list[Row] = field(default_factory=list)


@dataclass
class Workbook:
    format: str
    unpacked_bytes: int
    written_by_us: bool = False
    zone: ZoneInfo | None = None
    names: list[str] = field(default_factory=list)
    sheets: dict[str, Sheet] = field(default_factory=dict)


def read_workbook(content: bytes, sheet: str | None, limits: Limits) -> Workbook:
    """The sheet of that name, or else all sheets that hold something."""
    workbook = (
        _inspect_zip(content, limits) if content.startswith(ZIP_START) else Workbook("xls", len(content))
    )
    wanted = (sheet or "").strip().casefold()
    finished = _run_parser(content, workbook.unpacked_bytes, wanted, limits)
    if _TOO_MANY_CELLS.search(finished.stderr):
        raise TableError(
            _(
                "A sheet spans far more cells than it fills, or is damaged. "
                "Delete stray cells far below or beside the table, or save the table as CSV."
            )
        )
    if finished.returncode:
        raise _damaged()
    output = BytesIO(finished.stdout)
    while output.tell() < len(finished.stdout):
        match pickle.load(output):
            case ("names", names):
                workbook.names = names
            case ("rows", name, visible, rows):
                workbook.sheets.setdefault(name, Sheet(name, visible)).rows.extend(map(Row._make, rows))
            case ("oversize", height, width):
                limits.check_size(height, width)
            case ("password",):
                raise TableError(_("The workbook has a password. Save a copy without one."))
    if wanted and wanted not in [name.strip().casefold() for name in workbook.names]:
        raise TableError(
            _("There is no sheet “%(sheet)s”. The sheets are: %(sheets)s.")
            % {"sheet": sheet, "sheets": ", ".join(workbook.names)}
        )
    return workbook


def _run_parser(
    content: bytes, unpacked_bytes: int, wanted: str, limits: Limits
) -> subprocess.CompletedProcess[bytes]:
    memory = 400 * MEGABYTE + 20 * unpacked_bytes
    program = Path(__file__).with_name("workbook_process.py")
    arguments = [memory, limits.rows, limits.columns, limits.cells, wanted.encode(errors="replace").hex()]
    try:
        return subprocess.run(
            [sys.executable, "-P", str(program), *map(str, arguments)],
            input=content,
            capture_output=True,
            env=os.environ | {"RUST_BACKTRACE": "0"},
            timeout=30 + unpacked_bytes / MEGABYTE,
        )
    except subprocess.TimeoutExpired as error:
        raise TableError(_("The workbook takes too long to open. Save the table as CSV.")) from error


def _inspect_zip(content: bytes, limits: Limits) -> Workbook:
    try:
        with ZipFile(BytesIO(content)) as archive:
            names = archive.namelist()
            size = sum(member.file_size for member in archive.infolist())
            allowed = min(limits.unpacked_bytes, 50 * MEGABYTE + _LARGEST_PACKING_RATIO * len(content))
            properties = b""
            if "docProps/custom.xml" in names:
                with archive.open("docProps/custom.xml") as member:
                    properties = member.read(100_000)
    except (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise _damaged() from error
    if len(names) > limits.parts:
        raise TableError(
            _("The workbook has more than %(limit)s parts. Save the table as CSV.")
            % {"limit": f"{limits.parts:,}"}
        )
    if size > allowed:
        raise TableError(
            _("The file unpacks to %(size)s MB, above the %(limit)s MB allowed for a file of its size.")
            % {"size": size // MEGABYTE, "limit": allowed // MEGABYTE}
        )
    kind = next((kind for member, kind in _FORMAT_BY_MEMBER.items() if member in names), None)
    if kind is None:
        raise TableError(
            _("The file is a ZIP archive or a document, not a workbook. Choose the table itself.")
        )
    marker = _ZONE.search(properties)
    return Workbook(kind, size, bool(marker), _zone(marker[1].decode()) if marker else None)


def _zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def _damaged() -> TableError:
    return TableError(_("The file is damaged, incomplete or not a workbook. Open it and save it again."))
