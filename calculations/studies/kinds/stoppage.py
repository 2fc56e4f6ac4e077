"""What stops what, on the recorded feeds and the fitted rates."""

from collections import defaultdict

import numpy as np
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.calculators.registry import Data
from calculations.engine.studies.stoppage.network import Network
from calculations.models import Stream
from calculations.refit.log import GroupLog
from calculations.schedule.paces import meter_pace
from calculations.studies.kind import Kind, Settings, calculate, figure, serials
from calculations.studies.kinds.stoppage_costs import propose
from calculations.studies.kinds.stoppage_report import report
from calculations.studies.uploads import Layout, at_line, rows_by_unit
from cmms import tables
from cmms.accounts.models import User
from directories.feeds.models import UnitFeed
from directories.models import Equipment, Group, Work
from directories.models.costs import DAYS_IN, Period
from repaircards.meters.latest import in_service

YEAR = DAYS_IN[Period.YEARS]


class StoppageSettings(Settings):
    targets = serials(
        _("Units that must not all stop"), _("One serial to a line: a duty unit and its reserve, say."), True
    )
    days = figure(
        _("Period, days"), _("For being down together, about as long as a repair."), required=True, initial=30
    )
    joint_loss = figure(_("Loss per hour while all of them stand"), zero=True)

    def clean_targets(self) -> list[Equipment]:
        if not (targets := self.units("targets")):
            raise ValidationError(_("Name at least one unit."))
        if retired := [unit.serial for unit in targets if unit.is_retired]:
            raise ValidationError(_("These units are retired: %(names)s.") % {"names": ", ".join(retired)})
        return targets


def _linked(
    targets: list[Equipment], user: User | None
) -> tuple[list[Equipment], list[tuple[int, int]], int]:
    """The units joined to the targets by feeds, those feeds, and how many more lead out of sight."""
    units = list(in_service(Equipment.visible_to(user)))
    place = {unit.pk: index for index, unit in enumerate(units)}
    running = in_service(Equipment.objects.all())
    pairs = list(UnitFeed.objects.filter(feeder__in=running, fed__in=running).values_list("feeder", "fed"))
    seen = [(feeder, fed) for feeder, fed in pairs if feeder in place and fed in place]
    network = Network.of(len(units), ([place[pk] for pk in pair] for pair in seen))
    island = network.islands(np.ones(len(units), dtype=bool))
    chosen = np.isin(island, [island[place[unit.pk]] for unit in targets])
    kept = {units[index].pk: units[index] for index in np.flatnonzero(chosen)}
    hidden = sum((feeder in kept) != (fed in kept) for feeder, fed in pairs)
    return list(kept.values()), [pair for pair in seen if pair[0] in kept], hidden


def _fitted_rates(units: list[Equipment]) -> tuple[dict[int, float], set[int]]:
    """Failures a year by unit id, and the groups of which some stream has no rate."""
    groups = Group.objects.in_bulk({unit.group_id for unit in units})
    per_clock: dict[int, float] = defaultdict(float)
    partial = set()
    streams = Stream.objects.filter(group__in=groups).exclude(work=Work.INSPECTION)
    for group_id, rate in streams.values_list("group", "failure_rate"):
        per_clock[group_id] += rate or 0
        if not rate:
            partial.add(group_id)
    per_day = {unit.pk: 1.0 for unit in units if groups[unit.group_id].on_calendar}
    for log in (GroupLog(group, timezone.now()) for group in groups.values() if not group.on_calendar):
        paces = {log.units[at].pk: meter_pace(log, at) for at in log.in_service}
        per_day |= {pk: pace.per_day for pk, pace in paces.items() if pace}
    rates = {unit.pk: per_clock[unit.group_id] * per_day.get(unit.pk, 0) * YEAR for unit in units}
    return {pk: rate for pk, rate in rates.items() if rate}, partial


def run(settings: Data, rows: list[Data], user: User | None) -> tuple[Data, list[Equipment]]:
    targets, stated = settings["targets"], rows_by_unit(rows, user)
    for row in rows:
        if min(row.get("loss_per_hour") or 0, row.get("failures_per_year") or 0) < 0:
            raise ValidationError({"table": at_line(row["line"], _("A loss or a rate cannot be negative."))})
    units, feeds, hidden = _linked(targets, user)
    serial = {unit.pk: unit.serial for unit in units}
    fitted, partial = _fitted_rates(units)
    given = {
        unit.pk: rate for unit, row in stated.items() if (rate := row.get("failures_per_year")) is not None
    }
    rates = fitted | given
    losses = {unit.serial: stated.get(unit, {}).get("loss_per_hour") or 0 for unit in units}
    case = {
        "rates": {name: rates.get(pk, 0) for pk, name in serial.items()},
        "feeds": [[serial[pk] for pk in pair] for pair in feeds],
        "targets": [unit.serial for unit in targets],
        "time": settings["days"] / YEAR,
        "losses": losses,
    }
    result = calculate("stoppage", case, {"time": "days", "rates": "targets", "feeds": "targets"})
    # A lone target's loss is its own, which its failure cost includes already.
    stops_all = set(result["single_points"]) - (set(case["targets"]) if len(targets) == 1 else set())
    for unit, row in zip(units, result["units"], strict=True):
        others = max(row["downstream_loss"] - losses[unit.serial], 0)
        row |= {
            "id": unit.pk,
            "failures_per_year": rates.get(unit.pk),
            "partly_known": unit.pk in fitted and unit.pk not in given and unit.group_id in partial,
            "downstream_loss": round(others + (settings["joint_loss"] or 0) * (unit.serial in stops_all), 6),
        }
    result |= {
        "targets": case["targets"],
        "feeds": case["feeds"],
        "hidden_feeds": hidden,
        "unlinked": [unit.serial for unit in stated if unit.pk not in serial],
    }
    return result, list({*units, *stated})


KIND = Kind(
    summary=_("Is the reserve independent, and what does a failure cost downstream? Raises failure costs."),
    settings=StoppageSettings,
    layout=Layout(
        _(
            "The table is optional. For any unit it gives loss_per_hour while that unit stands, "
            "and failures_per_year in place of the fitted rate."
        ),
        {
            "unit": tables.parse_text,
            "loss_per_hour": tables.parse_numbers,
            "failures_per_year": tables.parse_numbers,
        },
        required=("unit",),
    ),
    run=run,
    report=report,
    propose=propose,
)
