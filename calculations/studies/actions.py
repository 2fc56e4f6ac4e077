"""Running a study and applying it, for the browser and the API alike."""

import hashlib
import io
import json
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.calculators.registry import Data
from calculations.fixed_plans.models import FixedPlan
from calculations.studies.kind import Proposal, Report, Settings
from calculations.studies.kinds import KINDS
from calculations.studies.models import Study, StudyChange
from calculations.studies.uploads import read_rows
from cmms.accounts.models import User
from cmms.models import Conflict
from directories.models import Cost
from repaircards.models import WorkOrder

_LINKS = {WorkOrder: "order", FixedPlan: "plan", Cost: "cost"}


def settings_from(kind: str, inputs: Data, user: User | None) -> Settings:
    """Valid settings from plain values. What is left out takes the value that the browser's form offers."""
    fields = KINDS[kind].settings(user=user).fields
    if unknown := [name for name in inputs if name not in fields]:
        message = _("Unknown field. The fields are: %(names)s.") % {"names": ", ".join(fields)}
        raise ValidationError(dict.fromkeys(unknown, message))
    given = {name: field.initial for name, field in fields.items()}
    given |= {key: "\n".join(map(str, it)) if isinstance(it, list) else it for key, it in inputs.items()}
    settings = KINDS[kind].settings(
        {key: None if it is None else str(it) for key, it in given.items()}, user=user
    )
    if not settings.is_valid():
        raise ValidationError(settings.errors.as_data())
    return settings


def as_file(rows: list[Data]) -> IO[bytes] | None:
    """A row to a line, so that a refusal's line is the row's number."""
    lines = ",\n".join(map(json.dumps, rows))
    return io.BytesIO(f"[{lines}]".encode()) if rows else None


@transaction.atomic
def run_study(kind: str, name: str, settings: Settings, table: IO[bytes] | None) -> Study:
    rows, remarks = read_rows(table, KINDS[kind].layout) if table else ([], [])
    result, units = KINDS[kind].run(settings.cleaned_data, rows, settings.user)
    study = Study(
        name=name or str(Study.Kind(kind).label),
        kind=kind,
        author=str(settings.user or ""),
        inputs={key: _plain(value) for key, value in settings.cleaned_data.items()},
        table=rows,
        result=result | {"remarks": remarks},
    )
    study.conclusion = report_of(study).conclusion
    study.save()
    Study.units.through.objects.bulk_create(
        Study.units.through(study=study, equipment=unit) for unit in units
    )
    return study


def _plain(value: Any) -> Any:
    """As the form takes it back."""
    if isinstance(value, list):
        return "\n".join(str(_plain(each)) for each in value)
    return getattr(value, "key", value)


def report_of(study: Study) -> Report:
    report = KINDS[study.kind].report(study)
    report.notes += study.result["remarks"]
    return report


def proposal_of(study: Study, user: User | None) -> Proposal:
    return KINDS[study.kind].propose(study, user)


def digest_of(proposal: Proposal) -> str:
    return hashlib.sha256(json.dumps([change.text for change in proposal.changes]).encode()).hexdigest()[:16]


@transaction.atomic
def apply_study(study: Study, user: User | None, digest: str = "") -> list[StudyChange]:
    """Make the changes that are still needed; with a proposal's `digest`, only if they are still those."""
    study = Study.objects.select_for_update().get(pk=study.pk)
    proposal = proposal_of(study, user)
    if digest and proposal.changes and digest != digest_of(proposal):
        raise Conflict(_("The records have changed since you read this. Check what it would do now."))
    reason = _("Study %(number)d: %(name)s") % {"number": study.pk, "name": study.name}

    def save(record: Any) -> Any:
        record._history_user, record._change_reason = user, reason[:100]
        record.full_clean()
        record.save()
        return record

    made = []
    for change in proposal.changes:
        try:
            record = change.perform(save)
        except Conflict:
            raise
        except ValidationError as refusal:
            raise ValidationError([change.text, *refusal.messages]) from refusal
        link = {name: record for model, name in _LINKS.items() if isinstance(record, model)}
        made.append(study.changes.create(author=str(user or ""), text=change.text, **link))
    if made:
        study.applied_at = timezone.now()
        study.save(update_fields=["applied_at"])
    return made
