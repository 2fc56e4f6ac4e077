import argparse
import os
import shutil
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from cmms.importing import mappings
from cmms.importing.instructions import IfDifferent, Instructions
from cmms.importing.models import Import, SavedMapping
from cmms.importing.report import Report, located
from cmms.importing.running import carry_out
from cmms.importing.targets import targets
from cmms.importing.undo import undo
from cmms.management import base
from cmms.tables import DateOrder
from cmms.tables.text import shortened

HINTS = {
    "map": "Name a column with --map FIELD=COLUMN, or a value with --set FIELD=VALUE.",
    "rows": "Mend them, or see --value FIELD:FROM=TO, --create-missing and --skip-bad-rows.",
    "different": "Choose otherwise with --if-different update or --if-different add.",
}


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} needs a field, then =")
    return name.strip().lower(), value.strip()


def replacement(text: str) -> tuple[str, str, str]:
    name, colon, rest = text.partition(":")
    old, equals, new = rest.rpartition("=")
    if not colon or not equals:
        raise argparse.ArgumentTypeError(f"{text!r} does not look like kind:PM01=failure")
    return name.strip().lower(), old, new


class Command(base.Command):
    help = "Load records from a CSV, TSV, XLSX, XLS, ODS or JSON file: all of its rows, or none."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("what", choices=[*targets(), "undo"], metavar="WHAT", help=f"{', '.join(targets())}; or undo")
        add("file", metavar="FILE", help="- is standard input; after undo, the number of an import")
        repeated: dict[str, Any] = {"action": "append", "default": []}
        add("--map", type=pair, metavar="FIELD=COLUMN", help="join a split date as Date+Time", **repeated)
        add("--set", type=pair, metavar="FIELD=VALUE", help="one value for all rows", **repeated)
        add("--value", type=replacement, metavar="FIELD:FROM=TO", help="as kind:PM01=failure", **repeated)
        add("--create-missing", action="store_true", help="create the units, groups and so on that rows name")
        add("--skip-bad-rows", action="store_true", help="import the good rows, and write the rest to a file")
        add(
            "--rejected", type=Path, metavar="FILE", help="where to write them; in the data folder by default"
        )
        add("--dry-run", action="store_true", help="report, and change nothing")
        add(
            "--if-different",
            choices=IfDifferent.values,
            help="when a reference matches a stored record and the content does not; keep by default",
        )
        orders = parser.add_mutually_exclusive_group()
        for order in DateOrder:
            orders.add_argument(f"--{order}", dest="date_order", action="store_const", const=order.value)
        add("--decimal-mark", choices=[".", ","], metavar="MARK", help="'.' or ','")
        add("--encoding", metavar="NAME", help="such as cp1251")
        add("--sheet", metavar="S")
        add("--mapping", metavar="NAME", help="start from a saved mapping")
        add("--save-mapping", metavar="NAME")

    def handle(self, *args: Any, what: str, file: str, **options: Any) -> None:
        if what == "undo":
            return self.undo(file, options["dry_run"])
        given = _instructions(what, options)
        state = Import.State.CHECKING if options["dry_run"] else Import.State.IMPORTING
        batch = Import(file_name=Path(file).name[:255], state=state, instructions=asdict(given))
        _check_outputs(Path(file), options["rejected"], options["save_mapping"])
        carry_out(batch, sys.stdin.buffer if file == "-" else Path(file))
        report = batch.report
        for name, heading in batch.given.columns.items():
            if name not in given.columns and heading != name:
                self.note(f"Column “{heading}” is read as {name}.")
        for remark in (*report.notes, *report.changes, *report.problems):
            self.note(located(remark))
        self.hand_back_rejected(batch, options["rejected"])
        if report.refusal:
            raise CommandError(_refusal(report))
        if options["save_mapping"] and not options["dry_run"]:
            mappings.save_mapping(options["save_mapping"], batch.given, batch.survey["headings"])
        return self.announce(batch)

    def hand_back_rejected(self, batch: Import, wanted: Path | None) -> None:
        if wanted and batch.rejected_file.exists():
            self.note(f"The rows left out, with reasons: {shutil.copyfile(batch.rejected_file, wanted)}")
        elif batch.pk and batch.rejected_file.exists():
            self.note(f"The rows left out, with reasons: {batch.rejected_file}")
        elif batch.report.rejected > len({problem["line"] for problem in batch.report.problems}):
            self.note("There are more. --rejected FILE writes all of them.")
        if not batch.pk:
            shutil.rmtree(batch.folder, ignore_errors=True)

    def announce(self, batch: Import) -> None:
        report = batch.report
        if report.different:
            self.note(HINTS["different"])
        self.stdout.write(f"{batch.what}: {'' if batch.pk else 'the result would be '}{report.summary}.")
        for name, keys in report.created.items():
            self.stdout.write(f"New {name} ({len(keys)}): {shortened(', '.join(keys), 200)}")
        if not batch.pk:
            self.stdout.write("This was a dry run: nothing was changed.")
        elif batch.journal:
            self.note(f"To take it back: cmms import undo {batch.pk}")

    def undo(self, number: str, dry_run: bool) -> None:
        batch = Import.objects.filter(pk=number).first() if number.isdecimal() else None
        if batch is None:
            raise CommandError(f"There is no import number {number}.")
        if dry_run:
            raise CommandError("--dry-run does not go with undo.")
        undo(batch, None)
        self.stdout.write(f"The import of {batch.file_name} is undone.")


def _check_outputs(source: Path, rejected: Path | None, mapping_name: str | None) -> None:
    """Now, since a failure after the import would read as if nothing had been imported."""
    if rejected and rejected.resolve() == source.resolve():
        raise CommandError("--rejected would overwrite the file that is being imported.")
    if rejected and (rejected.is_dir() or not os.access(rejected.resolve().parent, os.W_OK)):
        raise CommandError(
            f"--rejected needs a file in a folder that can be written, and {rejected} is none."
        )
    if mapping_name:
        try:
            SavedMapping(name=mapping_name.strip()).clean_fields(exclude=["headings", "instructions"])
        except ValidationError as refusal:
            raise CommandError(f"--save-mapping: {' '.join(refusal.messages)}") from refusal


def _instructions(what: str, options: dict[str, Any]) -> Instructions:
    plain = (
        "create_missing",
        "skip_bad_rows",
        "if_different",
        "date_order",
        "decimal_mark",
        "sheet",
        "encoding",
    )
    given = Instructions(
        what,
        dict(options["map"]),
        dict(options["set"]),
        **{name: options[name] for name in plain if options[name]},
    )
    for name, old, new in options["value"]:
        given.values.setdefault(name, {})[old] = new
    if options["mapping"]:
        given = mappings.laid_over(mappings.mapping_named(options["mapping"]), given)
        # Said outright, even the default wins over what was saved.
        given.if_different = options["if_different"] or given.if_different
    return given


def _refusal(report: Report) -> str:
    lines = [f"Nothing was imported. {report.refusal}"]
    for question in report.questions:
        flag = "--{}" if question["option"] == "order" else "--decimal-mark '{}'"
        lines.append(f"{question['message']} Add {' or '.join(map(flag.format, question['choices']))}.")
    if report.lacking:
        lines.append(HINTS["map"])
    elif report.rejected and not report.questions:
        lines.append(HINTS["rows"])
    return "\n".join(lines)
