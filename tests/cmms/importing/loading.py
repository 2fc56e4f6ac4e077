"""Importing a few lines of text, in this process."""

import io
from dataclasses import asdict

from cmms.importing.instructions import Instructions
from cmms.importing.models import Import
from cmms.importing.running import carry_out


def load(what, content, user=None, dry_run=False, **options):
    state = Import.State.CHECKING if dry_run else Import.State.IMPORTING
    batch = Import(
        user=user, file_name="log.csv", state=state, instructions=asdict(Instructions(what, **options))
    )
    carry_out(batch, io.BytesIO(content.encode() if isinstance(content, str) else content))
    return batch


def loaded(what, content, **options):
    """An import that must succeed."""
    batch = load(what, content, **options)
    assert batch.state == Import.State.DONE, (what, batch.report.refusal, batch.report.problems[:3])
    return batch


def places(batch):
    return [(problem["line"], problem["column"]) for problem in batch.report.problems]


def notes(batch):
    return " ".join(note["message"] for note in batch.report.notes)
