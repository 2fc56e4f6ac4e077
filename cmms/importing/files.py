"""The files that an import gives back."""

from collections.abc import Mapping
from pathlib import Path

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.importing.models import Import
from cmms.importing.report import located
from cmms.importing.targets import targets
from cmms.records.exports import download
from cmms.tables import Remark, Table, write_table

TEMPLATE_FORMATS = ("xlsx", "csv")


def download_template(user: User, what: str, file_format: str) -> HttpResponse:
    """The headings, required ones first."""
    if (target := targets(user).get(what)) is None or file_format not in TEMPLATE_FORMATS:
        raise Http404
    slots = sorted(
        (slot for slot in target.slots.values() if not slot.is_extra), key=lambda s: not s.required
    )
    return download(write_table([slot.name for slot in slots], [], file_format), what, file_format)


def download_left_out(batch: Import) -> HttpResponse:
    if not batch.rejected_file.exists():
        raise Http404
    return download(batch.rejected_file.read_bytes(), f"{Path(batch.file_name).stem}-rejected", "csv")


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
