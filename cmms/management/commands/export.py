import sys
from pathlib import Path
from typing import Any, Protocol

from django.core.management import CommandError, CommandParser

from cmms.management import base
from cmms.records.exports import ExportRequest, export
from cmms.records.types import record_types
from cmms.subjects import declared


class Computed(Protocol):
    """An export that is no list of records. A subject lists these in its EXPORTS."""

    name: str
    formats: tuple[str, ...]

    def export(self, request: ExportRequest) -> bytes: ...


def _computed() -> dict[str, Computed]:
    return {each.name: each for each in declared("EXPORTS")}


def _content(what: str, request: ExportRequest) -> bytes:
    if (computed := _computed().get(what)) is None:
        return export(record_types()[what], request)
    if request.format not in computed.formats:
        formats = ", ".join(computed.formats)
        raise CommandError(f"{what} can be exported as {formats}, not as “{request.format}”.")
    return computed.export(request)


class Command(base.Command):
    help = "Write records or results to a file or to standard output."

    def add_arguments(self, parser: CommandParser) -> None:
        exported = [name for name, record_type in record_types().items() if record_type.formats]
        exported += _computed()
        parser.add_argument("what", choices=exported, metavar="WHAT", help=", ".join(exported))
        parser.add_argument("--format", choices=["json", "csv", "xlsx", "pdf", "ics"])
        parser.add_argument("-o", "--output", type=Path, metavar="FILE")
        parser.add_argument("--from", type=base.day, metavar="DATE", help="first day")
        parser.add_argument("--to", type=base.day, metavar="DATE", help="last day")
        parser.add_argument("--group", metavar="CODE")
        parser.add_argument("--location", metavar="CODE", help="includes the locations inside it")
        parser.add_argument("--equipment", metavar="SERIAL")
        parser.add_argument("--limit", metavar="AMOUNT", help="for the budget: the money for planned work")

    def handle(self, *args: Any, what: str, output: Path | None, **options: Any) -> None:
        names = ("from", "to", "group", "location", "equipment", "limit")
        filters = {name: str(options[name]) for name in names if options[name]}
        file_format = options["format"] or (output and output.suffix[1:].lower()) or "json"
        request = ExportRequest(file_format, filters, warn=self.note)
        content = _content(what, request)
        if output:
            output.write_bytes(content)
            self.note(f"Wrote {output}")
        else:
            sys.stdout.buffer.write(content)
