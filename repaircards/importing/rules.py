import datetime as dt
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.importing.models import Import
from cmms.importing.rules import ImportRules, words
from cmms.tables import fold
from cmms.web.display import as_text, number
from repaircards.importing.log_end import ImportedLog
from repaircards.importing.words import HEADINGS, KINDS, ORDER_TYPES
from repaircards.models import Kind

LONGEST_DOWNTIME_HOURS = 100 * 8766


class Cards(ImportRules):
    name = "cards"
    in_bulk = True
    lookalike = ("equipment", "kind", "started_at")
    headings = HEADINGS
    synonyms = {"kind": KINDS}
    codes = {"kind": ORDER_TYPES}
    defaults = {"completed": True}
    extras = {"downtime_hours": models.FloatField(_("hours down"))}

    def adjust(self, values: dict[str, Any], extras: Mapping[str, Any]) -> None:
        hours = extras.get("downtime_hours")
        if hours is None or "finished_at" in values or "started_at" not in values:
            return
        if hours > LONGEST_DOWNTIME_HOURS:
            raise ValidationError({"downtime_hours": _("This is more than a hundred years.")})
        values["finished_at"] = values["started_at"] + dt.timedelta(seconds=round(hours * 3600))

    def filled_by(self, extra: str) -> tuple[str, ...]:
        return ("finished_at",) if extra == "downtime_hours" else ()

    def proposed_constants(self, file_name: str) -> dict[str, str]:
        failure_words = {fold(word) for word in (Kind.FAILURE.value, *words(KINDS["failure"]))}
        return {"kind": Kind.FAILURE.value} if failure_words & set(fold(file_name).split()) else {}

    def advice(self, done: Import) -> list[str]:
        log = ImportedLog(done)
        message = _(
            "The log ends on %(date)s. If the cards kept since then are not all here, set record_ends_on of "
            "these groups to that day, or the time since counts as running without failure: %(groups)s."
        )
        advice = []
        if ends := log.ends:
            names = {"date": as_text(max(ends.values())), "groups": ", ".join(group.code for group in ends)}
            advice.append(message % names)
        if codes := [group.code for group in log.reaching_into_gaps if group not in ends]:
            message = _(
                "Some cards lie in a gap of the log, where they only fix ages. If the file holds every "
                "failure of its time, move record_ends_on or record_resumes_on of these groups: %(groups)s."
            )
            advice.append(message % {"groups": ", ".join(codes)})
        if count := log.cards_before_observation:
            message = _(
                "Cards from before their unit's “observed from” only fix ages: %(count)s. If the file holds "
                "every failure of its time, move that day back."
            )
            advice.append(message % {"count": number(count)})
        return advice

    def landing(self, done: Import) -> str:
        asks = ImportedLog(done).has_questions
        return reverse("import-log-end", args=[done.pk]) if asks else reverse("plan-working")


class WorkOrders(ImportRules):
    name = "work-orders"
    also = ("status", "reason", "started_at")
    synonyms = {"kind": KINDS}
    codes = {"kind": ORDER_TYPES}
    headings = {"due_on": "due date, targcompdate, fecha límite, fällig, échéance, termin, срок"}


# A day that is not read would be taken for today.
_DAY = "date, day, fecha, data, datum, дата"


class LabourEntries(ImportRules):
    name = "labour"
    headings = {"worked_on": f"work date, {_DAY}"}


class Movements(ImportRules):
    name = "stock-movements"
    headings = {"moved_on": f"posting date, {_DAY}"}


class ChecklistItems(ImportRules):
    name = "checklist-items"
    # An order gets its steps from its template, and the file then fills them in.
    identity = ("order", "text")


class Requests(ImportRules):
    name = "requests"
    also = ("status", "answer")
