"""A program that reads a workbook from standard input and pickles its sheets to standard output.

The parser allocates a sheet's whole rectangle, and aborts its process if it cannot. One stray cell
at XFD1048576 would so take the server down, which is why the parser runs apart, with capped memory.
This file imports nothing of the project, so that it starts quickly.
"""

import pickle
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

BYTES_PER_CELL = 100


def _cap_memory(size: int) -> None:
    # Windows has no such limit, but refuses an allocation that it cannot back.
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _with_errors_as_text(content: bytes) -> BytesIO:
    """The parser gives an empty cell for #DIV/0!, which would pass for a missing value."""
    if not content.startswith(b"PK"):
        return BytesIO(content)
    with ZipFile(BytesIO(content)) as archive:
        names = archive.namelist()
        faulty = {
            name for name in names if name.startswith("xl/worksheets/") and b' t="e"' in archive.read(name)
        }
        if not faulty:
            return BytesIO(content)
        output = BytesIO()
        with ZipFile(output, "w") as copy:
            for name in names:
                member = archive.read(name)
                if name in faulty:
                    member = re.sub(rb' t="e"(?=[^<>]{0,200}><(?:\w+:)?[fv]\b)', b' t="str"', member)
                copy.writestr(name, member)
    output.seek(0)
    return output


def _messages(
    memory: int, max_rows: int, max_columns: int, max_cells: int, wanted: str
) -> Iterator[tuple[Any, ...]]:
    workbook = CalamineWorkbook.from_filelike(_with_errors_as_text(sys.stdin.buffer.read()))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    yield "names", [sheet.name for sheet in sheets]
    for about in sheets:
        if wanted and about.name.strip().casefold() != wanted:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if not sheet.end:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        if height > max_rows or width > max_columns or height * width > max_cells:
            yield "oversize", height, width
            return
        # Running out of memory inside the parser can hang it, so stop short of that.
        if height * width * BYTES_PER_CELL > memory:
            raise MemoryError
        batch = []
        for line, cells in enumerate(sheet.to_python(skip_empty_area=False), 1):
            if cells.count("") < len(cells):
                batch.append((line, tuple([cell.strip() if type(cell) is str else cell for cell in cells])))
            if len(batch) == 10_000 or line == height:
                yield "rows", about.name, about.visible == SheetVisibleEnum.Visible, batch
                batch = []


def main() -> None:
    memory, max_rows, max_columns, max_cells = map(int, sys.argv[1:5])
    _cap_memory(memory)
    try:
        for message in _messages(
            memory, max_rows, max_columns, max_cells, bytes.fromhex(sys.argv[5]).decode()
        ):
            # The cap also holds for all sheets together, which the caller keeps in memory.
            memory -= sys.stdout.buffer.write(pickle.dumps(message))
            if memory < 0:
                raise MemoryError
    except PasswordError:
        pickle.dump(("password",), sys.stdout.buffer)


if __name__ == "__main__":
    main()
