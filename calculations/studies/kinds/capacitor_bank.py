"""Replaying a reactive load through two controllers, to see how fast the contactors wear."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from calculations.calculators.registry import Data
from calculations.engine.studies.capacitors.comparison import Verdict
from calculations.engine.studies.capacitors.default_rules import DEFAULT_RULE_BASE
from calculations.engine.studies.capacitors.rules import INPUTS, OUTPUTS
from calculations.studies import kind
from calculations.studies.kind import Drawing, Listing, Report, figure
from calculations.studies.kinds.contactor_plan import cycles_read, due_on, propose
from calculations.studies.models import Study
from calculations.studies.uploads import Layout, at_line
from cmms import tables
from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.web import charts
from cmms.web.display import as_text, number, percent
from directories.models import Equipment

ANY = "*"
CONTROLLERS = {"threshold": _("Threshold controller"), "fuzzy": _("Fuzzy controller")}
VERDICTS = {
    Verdict.FUZZY: _("On this profile the fuzzy controller does better."),
    Verdict.THRESHOLD: _("On this profile the threshold controller does better."),
    Verdict.TRADE_OFF: _("Neither controller is better: one switches less, the other compensates more."),
    Verdict.SAME: _("On this profile the two controllers do equally well."),
}
_PASSED_ON = ("sample_minutes", "steps", "step_kvar", "rotation", "rated_cycles", "band", "delay_minutes")


def _as_lines(rows: Iterable[Iterable[Any]]) -> str:
    return "\n".join(", ".join(ANY if cell in (None, "") else str(cell) for cell in row) for row in rows)


def _cells(settings: Data, name: str) -> list[list[Any]]:
    """A term and a rule both have six cells."""
    rows = [
        [cell.strip() for cell in line.split(",")] for line in settings[name].splitlines() if line.strip()
    ]
    for place, row in enumerate(rows, 1):
        if len(row) != len(INPUTS + OUTPUTS):
            raise ValidationError({name: at_line(place, _("Give six entries, with commas between them."))})
    return [[None if cell in (ANY, "") else cell for cell in row] for row in rows]


class BankSettings(kind.Settings):
    headings = {"controller": _("The controllers")}

    sample_minutes = figure(_("Minutes between rows"), required=True)
    steps = forms.IntegerField(label=_("Steps in the bank"))
    step_kvar = figure(_("Size of a step, kvar"), required=True)
    rated_cycles = figure(_("Rated cycles of a contactor"), required=True, initial=100_000)
    used_cycles = figure(
        _("Cycles already used"),
        _("If left empty, those on the cycle meter since their renewal, or 0."),
        zero=True,
    )
    controller = forms.ChoiceField(label=_("Date the work by"), choices=CONTROLLERS, initial="threshold")
    band = figure(_("Threshold band, steps"), _("Your controller's. If left empty, it is tuned."), zero=True)
    delay_minutes = figure(_("Threshold delay, minutes"), zero=True)
    rotation = forms.BooleanField(label=_("The steps take turns"), required=False, initial=True)
    rules = forms.CharField(
        label=_("Fuzzy rules"),
        widget=forms.Textarea({"rows": 8}),
        initial=_as_lines([rule[name] for name in INPUTS + OUTPUTS] for rule in DEFAULT_RULE_BASE.rules),
        help_text=_(
            "One to a line. If: reactive, trend, voltage, switchings. Then: direction, delay. * is any."
        ),
    )
    terms = forms.CharField(
        label=_("Terms of the rules"),
        widget=forms.Textarea({"rows": 8}),
        initial=_as_lines([term.variable, term.name, *term.points] for term in DEFAULT_RULE_BASE.terms),
        help_text=_(
            "One to a line: variable, term, and the four corners of a trapezium. *, * leaves a side open. "
            "Reactive and trend are in steps, voltage per unit, switchings a day, delay in minutes."
        ),
    )

    def pickers(self) -> dict[str, forms.Field]:
        advice = _("Whose contactors get a date.")
        return {
            "equipment": KeyField(Equipment, self.user, required=False, label=_("Bank"), help_text=advice),
            "element": self.element_field(
                "equipment", Equipment, label=_("Its contactors"), blank=_("No element")
            ),
        }


def run(settings: Data, rows: list[Data], user: User | None) -> tuple[Data, list[Equipment]]:
    if not rows:
        raise ValidationError({"table": _("Upload the profile of reactive load.")})
    bank, element, voltage = settings["equipment"], settings["element"], [row.get("voltage") for row in rows]
    used = cycles_read(bank, element) if settings["used_cycles"] is None else settings["used_cycles"]
    case = {
        **{name: settings[name] for name in _PASSED_ON},
        "reactive_load": [row["reactive_load"] for row in rows],
        "voltage": None if set(voltage) == {None} else voltage,
        "used_cycles": used,
        "terms": [
            {"variable": row[0], "name": row[1], "points": row[2:]} for row in _cells(settings, "terms")
        ],
        "rules": [dict(zip(INPUTS + OUTPUTS, row, strict=True)) for row in _cells(settings, "rules")],
    }
    result = kind.calculate("capacitor-switching", case, {"reactive_load": "table", "voltage": "table"})
    return result | {"used_cycles": used, "element_id": element and element.pk}, [bank] if bank else []


def report(study: Study) -> Report:
    result, inputs = study.result, study.inputs
    chosen, due = result[inputs["controller"]], due_on(study)
    if due:
        wear = _("At %(rate)s switchings a day, the contactors reach their rated cycles on %(date)s.")
    else:
        wear = _("At %(rate)s switchings a day, the contactors last more than 100 years.")
    figures = {"rate": number(chosen["switchings_per_day"]), "date": as_text(due)}
    measures = {
        "switchings_per_day": _("Switchings a day"),
        "uncompensated_per_day": _("Uncompensated, kvarh a day"),
        "overvoltage_hours": _("Hours at overvoltage"),
        "cycles_per_day": _("Cycles a day, busiest contactor"),
        "days_to_rated_cycles": _("Days to rated cycles"),
    }
    rows: list[Any] = [
        [label, *(number(result[name][key]) for key in measures)] for name, label in CONTROLLERS.items()
    ]
    setting = {name: number(result["threshold"][name]) for name in ("band", "delay_minutes")}
    notes = [_("This is advice only, and drives no device.")]
    if inputs["band"] is None:
        notes.append(
            _(
                "The threshold was tuned and judged on the same profile, which favours it. "
                "For a true date, give the band and delay that your controller has."
            )
        )
    if result["days"] < 7:
        notes.append(_("The profile covers less than a week, so its switching rate may not be typical."))
    if inputs["sample_minutes"] > 1:
        notes.append(_("A controller that acts more often than the profile was sampled switches more."))
    return Report(
        f"{VERDICTS[result['verdict']]} {wear % figures}",
        facts=[
            (_("Dated by"), CONTROLLERS[inputs["controller"]]),
            (_("Threshold setting"), _("%(band)s steps, %(delay_minutes)s min") % setting),
            (_("Length of the profile, days"), number(result["days"])),
            (_("Cycles already used"), number(result["used_cycles"])),
            (_("Time when no fuzzy rule held"), percent(result["fuzzy"]["silent_share"])),
        ],
        drawings=[Drawing(_("The first day"), partial(_draw, study))],
        listings=[Listing(_("The two controllers"), [_("Controller"), *measures.values()], rows)],
        notes=list(map(str, notes)),
    )


def _draw(study: Study, axes: Axes) -> None:
    minutes = study.inputs["sample_minutes"]
    rows = study.table[: round(1440 / minutes)]
    hours = np.arange(len(rows)) * minutes / 60
    step = study.inputs["step_kvar"] * np.array([row.get("voltage") or 1 for row in rows]) ** 2
    axes.plot(hours, [row["reactive_load"] for row in rows], color=charts.MUTED, lw=0.8, label=str(_("Load")))
    for (name, label), colour, style in zip(
        CONTROLLERS.items(), (charts.BLUE, charts.AMBER), ("-", "--"), strict=True
    ):
        output = step * study.result[name]["connected"][: len(rows)]
        axes.step(hours, output, style, where="post", color=colour, label=str(label))
    axes.set(xlabel=str(_("Hours")), ylabel=str(_("Reactive power, kvar")))


KIND = kind.Kind(
    summary=_("Fuzzy against threshold control on a recorded profile. Schedules the contactors' renewal."),
    settings=BankSettings,
    layout=Layout(
        _(
            "Give a row for each sample, evenly spaced and in order: reactive_load in kvar before "
            "compensation, and voltage as a share of nominal (1 if left out)."
        ),
        dict.fromkeys(("reactive_load", "voltage"), tables.parse_numbers),
        required=("reactive_load",),
    ),
    run=run,
    report=report,
    propose=propose,
)
