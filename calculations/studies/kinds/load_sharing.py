"""Sharing a day's load by the units' condition, and which of them to repair first."""

from functools import partial
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from calculations.calculators.form import NumberList
from calculations.calculators.registry import Data
from calculations.calculators.subjects.load_sharing import MAX_UNITS
from calculations.indicators.ledger import unit_indicators
from calculations.indicators.period import last_year
from calculations.risk.outlook import naming
from calculations.studies import kind
from calculations.studies.kind import Change, Drawing, Listing, Proposal, Report, figure
from calculations.studies.models import Study, StudyChange
from calculations.studies.uploads import Layout, rows_by_unit
from cmms import tables
from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.web import charts
from cmms.web.display import NO_DATA, money, number, percent
from directories.models import Equipment, Group, Work
from repaircards.meters.latest import in_service
from repaircards.models import WorkOrder
from repaircards.orders.templates import create_order, template_for

HIGHER, LOWER = "higher:", "lower:"
FROM_LOG = {
    "failures_per_year": (_("Failures a year"), False),
    "availability": (_("Availability"), True),
    "cost_per_year": (_("Cost a year"), False),
}


class LoadSettings(kind.Settings):
    chosen = kind.serials(_("Further units"), _("One serial to a line. Those in the table count too."), False)
    load = NumberList(
        label=_("Total load, MW"),
        help_text=_("One for the whole day, or a profile of equal periods of a day."),
    )
    min_load = figure(_("Lowest safe load of a unit, MW"), zero=True, initial=0)
    rated_load = figure(_("Rated load of a unit, MW"))
    fuel_price = figure(_("Price of a tonne of fuel"), zero=True)
    use_log = forms.BooleanField(
        label=_("Score by the last 12 months of the log too"), required=False, initial=True
    )

    def pickers(self) -> dict[str, forms.Field]:
        return {"group": KeyField(Group, self.user, required=False, label=_("Every unit of a group"))}

    def clean_chosen(self) -> list[Equipment]:
        return self.units("chosen")


def _indicators(units: list[Equipment], rows: list[Data], use_log: bool) -> list[Data]:
    found = []
    if use_log:
        tallies = unit_indicators(Equipment.objects.filter(pk__in=[unit.pk for unit in units]), *last_year())
        for name, (_label, higher) in FROM_LOG.items():
            found.append((name, higher, [getattr(tallies[unit], name) for unit in units]))
    for name in dict.fromkeys(
        name for row in rows for name in row if name.lower().startswith((HIGHER, LOWER))
    ):
        found.append((name, name.lower().startswith(HIGHER), [row.get(name) for row in rows]))
    return [
        {"name": name, "higher_is_better": higher, "values": values}
        for name, higher, values in found
        if any(value is not None for value in values)
    ]


def run(settings: Data, table: list[Data], user: User | None) -> tuple[Data, list[Equipment]]:
    stated = rows_by_unit(table, user)
    of_group = in_service(Equipment.visible_to(user)).filter(group=settings["group"])
    units = list(dict.fromkeys([*of_group, *settings["chosen"], *stated]))
    if not 2 <= len(units) <= MAX_UNITS:
        raise ValidationError({"chosen": _("Choose 2 to %(most)d units.") % {"most": MAX_UNITS}})
    rows = [stated.get(unit, {}) for unit in units]
    limits = {}
    for name in ("min_load", "rated_load"):
        limits[f"{name}s"] = [settings[name] if row.get(name) is None else row[name] for row in rows]
        if None in limits[f"{name}s"]:
            raise ValidationError({name: _("Give this here, or for every unit in the table.")})
    if not (indicators := _indicators(units, rows, settings["use_log"])):
        raise ValidationError({"table": _("There is nothing to score by. Add an indicator to the table.")})
    serving = [
        row.get("in_service") is not False and not unit.is_retired
        for unit, row in zip(units, rows, strict=True)
    ]
    # A unit that carries no load burns nothing, whatever its rate.
    fuel_rates = [row.get("fuel_rate") if serves else 1.0 for row, serves in zip(rows, serving, strict=True)]
    case = {
        "names": [unit.serial for unit in units],
        "indicators": indicators,
        "profile": settings["load"],
        "period_hours": 24 / len(settings["load"]),
        "in_service": serving,
        **limits,
        **({} if None in fuel_rates else {"fuel_rates": fuel_rates, "fuel_price": settings["fuel_price"]}),
    }
    fields = dict.fromkeys(("indicators", "in_service", "fuel_rates", "rated_loads"), "table")
    result = kind.calculate("load-sharing", case, fields | {"profile": "load", "min_loads": "min_load"})
    worst = next((unit.pk for unit in units if unit.serial == result["repair_first"]), None)
    return result | {"indicators": indicators, "repair_first_id": worst}, units


def _forms(result: Data) -> list[tuple[Any, Any]]:
    """Each way of sharing, with the units' mean loads over the day."""
    ways = (
        (_("Equal shares"), result["equal_loads"]),
        (_("Cautious form"), result["cautious"]["loads"]),
        (_("Full form"), result["loads"]),
    )
    return [(label, np.mean(loads, axis=0).tolist()) for label, loads in ways]


def _conclusion(result: Data) -> str:
    if not result["repair_first"]:
        return str(_("The indicators do not tell the units apart. Share the load equally."))
    repair = (
        _("Repair %(unit)s first; the others can carry the load without it.")
        if result["others_carry_load"]
        else _("Repair %(unit)s first, but not at the peak: the others cannot carry that without it.")
    )
    if "fuel_saved" not in result:
        saving = _("The saving cannot be told without a fuel_rate for every unit.")
    elif result["fuel_saved"] > 0:
        saving = _("Sharing by condition saves %(fuel)s t of fuel a day.")
    else:
        saving = _("Sharing by condition saves no fuel here.")
    return f"{repair} {saving}" % {"unit": result["repair_first"], "fuel": number(result.get("fuel_saved"))}


def _heading(indicator: Data) -> str:
    name = indicator["name"]
    label = FROM_LOG[name][0] if name in FROM_LOG else name.partition(":")[2].strip()
    better = (
        _("%(name)s (higher is better)") if indicator["higher_is_better"] else _("%(name)s (lower is better)")
    )
    return better % {"name": label}


def report(study: Study) -> Report:
    result = study.result
    names, indicators, ways = result["names"], result["indicators"], _forms(result)
    low, high = map(number, result["feasible_range"])
    facts: list[Any] = [(_("Feasible load"), _("%(low)s to %(high)s MW") % {"low": low, "high": high})]
    for label, saved in (
        (_("Saved a day, full form"), result),
        (_("Saved a day, cautious form"), result["cautious"]),
    ):
        if "fuel_saved" in saved:
            fuel = _("%(fuel)s t (%(share)s)") % {
                "fuel": number(saved["fuel_saved"]),
                "share": percent(saved["fuel_saved_percent"] / 100),
            }
            facts.append(
                (label, fuel if saved["money_saved"] is None else f"{fuel}, {money(saved['money_saved'])}")
            )
    scores = [_("Out of service") if score is None else number(score, 2) for score in result["scores"]]
    loads = [
        [name, scores[at], *(number(means[at], 4) for _label, means in ways)] for at, name in enumerate(names)
    ]
    values = [
        [name, *(number(each["values"][at], 4) for each in indicators)] for at, name in enumerate(names)
    ]
    labels = [_heading(each) for each in indicators]
    listings = [
        Listing(_("Mean loads, MW"), [_("Unit"), _("Score"), *(label for label, _means in ways)], loads),
        Listing(_("What the scores rest on"), [_("Unit"), *labels], values),
    ]
    if 1 < len(result["loads"]) <= 48 and len(names) <= 12:
        minutes = 1440 / len(result["loads"])
        for title, periods in (
            (_("Full form through the day, MW"), result["loads"]),
            (_("Cautious form through the day, MW"), result["cautious"]["loads"]),
        ):
            rows = [
                [
                    "{:02}:{:02}".format(*divmod(round(at * minutes), 60)),
                    *(number(load, 4) for load in period),
                ]
                for at, period in enumerate(periods)
            ]
            listings.append(Listing(title, [_("From"), *names], rows))
    notes = [
        *naming(
            _("With no indicator at all, these count as average: %(names)s."),
            (row[0] for row in values if set(row[1:]) == {NO_DATA}),
        ),
        str(_("A score above 0 is better than the average unit's, and earns more load.")),
        str(_("The full form shifts load until a unit reaches a limit; the cautious one may stop sooner.")),
        str(_("A slight difference shifts as much load as a large one, so check the fuel saved.")),
        str(_("Fuel per MWh is taken as the same at every load.")),
    ]
    if any(each["name"] in FROM_LOG for each in indicators):
        notes.append(str(_("A year's log holds few failures, so one unlucky failure can put a unit last.")))
    drawing = Drawing(
        _("Load on each unit"), partial(_draw, names, ways), (6, max(3.4, 1.2 + 0.35 * len(names)))
    )
    return Report(_conclusion(result), facts, [drawing], listings, notes)


def _draw(names: list[str], ways: list[tuple[Any, Any]], axes: Axes) -> None:
    places = np.arange(len(names))
    colours = (charts.MUTED, charts.GREEN, charts.BLUE)
    for shift, (label, means), colour in zip((-0.27, 0, 0.27), ways, colours, strict=True):
        axes.barh(places + shift, means, 0.25, color=colour, label=str(label))
    axes.set_yticks(places, [name[:20] for name in names])
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.set_xlabel(str(_("Mean load, MW")))


def propose(study: Study, user: User | None) -> Proposal:
    unit = in_service(Equipment.visible_to(user)).filter(pk=study.result["repair_first_id"]).first()
    if unit is None:
        return Proposal(notes=[str(_("No unit in service stands out for repair."))])
    made = StudyChange.objects.filter(order__equipment=unit).exclude(order__status=WorkOrder.Status.CANCELLED)
    if earlier := (made.filter(study=study) | made.filter(order__status__in=WorkOrder.UNFINISHED)).first():
        return Proposal(notes=[_("The repair has its work order: %(order)s.") % {"order": earlier.order}])
    template = template_for(unit.group, None, Work.REPAIR)
    finding = _("From the study “%(name)s”: %(conclusion)s") % {"name": study, "conclusion": study.conclusion}
    fields = {
        "title": str(_("Repair: worst condition among the units that share its load")),
        "description": "\n\n".join(filter(None, [finding, template.instructions if template else ""])),
        "equipment": unit,
        "kind": Work.REPAIR,
    }
    text = _("Open a work order for a current repair of %(unit)s, with no date yet.") % {"unit": unit}
    note = str(_("The loads are advice for the operators: nothing here sets them."))
    return Proposal([Change(text, lambda save: create_order(template, **fields))], [note])


KIND = kind.Kind(
    summary=_("More load for the units in better condition. Opens a work order for the worst."),
    settings=LoadSettings,
    layout=Layout(
        _(
            "The table is optional, with a row for each unit: its own limits in MW, and its fuel_rate in "
            "tonnes per MWh. Add indicators as columns headed by which way is better, such as "
            "“higher: efficiency” or “lower: vibration”."
        ),
        {
            "unit": tables.parse_text,
            **dict.fromkeys(("min_load", "rated_load", "fuel_rate"), tables.parse_numbers),
            "in_service": tables.parse_booleans,
        },
        required=("unit",),
        prefixes=(HIGHER, LOWER),
    ),
    run=run,
    report=report,
    propose=propose,
)
