"""Years of meter readings, without a round of queries for each."""

from collections.abc import Callable, Mapping
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.importing.rules import ImportRules
from repaircards.importing.words import HEADINGS
from repaircards.meters.actions import NEWS_FOR
from repaircards.meters.models import Reading
from repaircards.models import WorkOrder


class Neighbours:
    """Passes a plain reading that fits between those on either side. Rows come oldest first.

    Anything else, a wrong reading included, is left to the business action and its messages.
    """

    def __init__(self) -> None:
        self._around: dict[tuple[int, int | None], tuple[Reading | None, Reading | None]] = {}

    def __call__(self, reading: Reading) -> bool:
        meter = reading.equipment_id, reading.meter_id
        known = self._around.pop(meter, None)
        before, after = known or (reading.earlier().first(), reading.later().first())
        fits = (
            _is_plain(reading)
            and (before is None or _in_sequence(before, reading))
            and not (before and (reading.leaps_from(before) or reading.outruns_time_since(before)))
            and (after is None or _in_sequence(reading, after))
        )
        if fits:
            self._around[meter] = reading, after
        return fits


def _in_sequence(first: Reading, second: Reading) -> bool:
    return first.read_at < second.read_at and (not first.is_usage or second.follows(first))


def _is_plain(reading: Reading) -> bool:
    is_past_limit = reading.meter is not None and reading.meter.limit_passed(reading.value) is not None
    may_open_order = is_past_limit and reading.read_at >= timezone.now() - NEWS_FOR
    return not (reading.event or reading.disregarded or may_open_order or reading.own_problems())


class Readings(ImportRules):
    name = "readings"
    in_bulk = sequential = True
    headings = {
        "read_at": f"reading date, readingdate, measurement date, idate, {HEADINGS['started_at']}",
        "value": """
            reading, meter reading, counter reading, readg, running hours, hours, odometer, lectura, valor,
            leitura, zählerstand, messwert, wert, relevé, valeur, odczyt, wartość, показание, наработка
        """,
        "meter": "metername, counter, contador, medidor, zähler, compteur, licznik, счётчик",
    }
    extras = {"order": models.IntegerField(_("work order"))}

    def adjust(self, values: dict[str, Any], extras: Mapping[str, Any]) -> None:
        """An exported reading that is past a limit must not open its work order a second time."""
        if "order" in extras and "equipment" in values:
            orders = WorkOrder.objects.filter(pk=extras["order"], equipment=values["equipment"])
            if order := orders.first():
                values["order"] = order

    def bulk_cleaner(self) -> Callable[[Reading], bool]:
        return Neighbours()
