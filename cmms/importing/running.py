"""Checking or importing one file, for the command line and the worker alike."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import IO

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.importing import mappings
from cmms.importing.files import write_left_out
from cmms.importing.instructions import Instructions
from cmms.importing.journal import Journal
from cmms.importing.models import Import
from cmms.importing.pipeline.headings import known_headings, likeliest_target, with_all_columns
from cmms.importing.pipeline.run import Progress, Run
from cmms.importing.report import Report
from cmms.importing.targets import target_named, targets
from cmms.tables import Remark, Table, TableError, read_table


@contextmanager
def _collecting_garbage_rarely() -> Iterator[None]:
    """A long file is millions of live objects, which the collector would go through again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_collecting_garbage_rarely()
def carry_out(batch: Import, source: Path | IO[bytes], progress: Progress = lambda share: None) -> None:
    """Leaves the import DONE, saved in the transaction of its records, or else CHECKED and not saved."""
    rehearsal, run, report = batch.state != Import.State.IMPORTING, None, Report()
    batch.rejected_file.unlink(missing_ok=True)
    try:
        run = _prepare(batch, source, progress)
        report = run.report
        run.read()
        journal = Journal(batch.user, batch.reason)
        run.write(journal, rehearsal, lambda: _finish(batch, run, journal))
    except ValidationError as refusal:
        report.refusal = " ".join(refusal.messages)
    except TableError as refusal:
        report.refusal = str(refusal)
    if batch.state != Import.State.DONE:
        batch.state, batch.findings = Import.State.CHECKED, report.as_json()
        if run:
            write_left_out(batch.rejected_file, run.table, run.left_out)


def _prepare(batch: Import, source: Path | IO[bytes], progress: Progress) -> Run:
    given = batch.given
    allowed = [target_named(given.what, batch.user)] if given.what else list(targets(batch.user).values())
    if not allowed:
        raise ValidationError(_("You may not import anything."))
    named = [part for source in given.columns.values() for part in (source, *source.split("+")) if part]
    table = read_table(
        source,
        batch.file_name,
        sheet=given.sheet or None,
        encoding=given.encoding or None,
        known_headings=known_headings(allowed) | set(named),
    )
    batch.survey = mappings.survey(table)
    saved = _saved_instructions(batch, table, given) if batch.proposing and not given.columns else None
    given = saved or given
    target = target_named(given.what, batch.user) if given.what else likeliest_target(allowed, table.headings)
    batch.what = target.name
    given = with_all_columns(target, table, given)
    if batch.proposing and not saved:
        given = mappings.with_proposals(target, given, batch.survey, batch.file_name)
    batch.instructions, batch.proposing = asdict(given), False
    return Run(target, table, given, progress)


def _saved_instructions(batch: Import, table: Table, given: Instructions) -> Instructions | None:
    mapping = mappings.mapping_for(table.headings, given.what)
    if mapping is None or mapping.instructions["what"] not in targets(batch.user):
        return None
    table.notes.insert(0, Remark(None, _("The saved mapping “%(name)s” is used.") % {"name": mapping.name}))
    return replace(Instructions(**mapping.instructions), sheet=given.sheet, encoding=given.encoding)


def _finish(batch: Import, run: Run, journal: Journal) -> None:
    write_left_out(batch.rejected_file, run.table, run.left_out)
    batch.journal, batch.aliases, batch.finished_at = journal.entries, journal.aliases, timezone.now()
    run.report.note(Remark(None, message) for message in run.target.rules.advice(batch))
    batch.state, batch.findings = Import.State.DONE, run.report.as_json()
    batch.save()
