"""The files that an import gives back."""

from collections.abc import Mapping
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.importing.report import located
from cmms.importing.targets import Target
from cmms.tables import Remark, Table, write_table

TEMPLATE_FORMATS = ("xlsx", "csv")


def blank_template(target: Target, file_format: str) -> bytes:
    """The headings, required ones first."""
    slots = sorted(
        (slot for slot in target.slots.values() if not slot.is_extra), key=lambda s: not s.required
    )
    return write_table([slot.name for slot in slots], [], file_format, zone=timezone.get_default_timezone())


def write_left_out(path: Path, table: Table, reasons: Mapping[int, list[Remark]]) -> None:
    """The rows as they were, after their line and reason, so that they can be mended and imported."""
    if not reasons:
        return
    cells = {
        row.line: row.cells for rows in (table.rows, table.bad_rows) for row in rows if row.line in reasons
    }
    width = max(len(table.headings), *map(len, cells.values()))
    headings = [_("Rejected line"), _("Rejected because"), *table.headings]
    headings += [""] * (width - len(table.headings))
    rows = (
        [
            line,
            " ".join(located(remark._replace(line=None)._asdict()) for remark in reasons[line]),
            *cells[line],
            *[""] * (width - len(cells[line])),
        ]
        for line in sorted(reasons)
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    # The delimiter hints at the decimal mark, so a file with semicolons keeps them.
    path.write_bytes(write_table(headings, rows, "csv", delimiter=";" if table.delimiter == ";" else ","))
