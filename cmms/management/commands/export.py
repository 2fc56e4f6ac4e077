import sys
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from cmms.management import base
from cmms.records.exports import ExportRequest, export
from cmms.records.types import record_types


class Command(base.Command):
    help = "Write records or results to a file or to standard output."

    def add_arguments(self, parser: CommandParser) -> None:
        exported = [name for name, record_type in record_types().items() if record_type.formats]
        parser.add_argument("what", choices=exported, metavar="WHAT", help=", ".join(exported))
        parser.add_argument("--format", choices=["json", "csv", "xlsx", "pdf", "ics"])
        parser.add_argument("-o", "--output", type=Path, metavar="FILE")
        parser.add_argument("--from", type=base.day, metavar="DATE", help="first day")
        parser.add_argument("--to", type=base.day, metavar="DATE", help="last day")
        parser.add_argument("--group", metavar="CODE")
        parser.add_argument("--location", metavar="CODE", help="includes the locations inside it")

    def handle(self, *args: Any, what: str, output: Path | None, **options: Any) -> None:
        filters = {name: str(options[name]) for name in ("from", "to", "group", "location") if options[name]}
        file_format = options["format"] or (output and output.suffix[1:].lower()) or "json"
        request = ExportRequest(file_format, filters, warn=self.note)
        content = export(record_types()[what], request)
        if output:
            output.write_bytes(content)
            self.note(f"Wrote {output}")
        else:
            sys.stdout.buffer.write(content)
