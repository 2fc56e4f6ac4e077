"""Fitting a step-stress life test, and planning one."""

from functools import partial

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from calculations.calculators.registry import Data
from calculations.calculators.subjects.step_stress import PARAMETERS, StepStressPlanInputs
from calculations.engine.studies.step_stress.fitting import StepStressStatus
from calculations.engine.studies.step_stress.model import StepStressModel
from calculations.studies import kind
from calculations.studies.kind import Drawing, Listing, Report, figure
from calculations.studies.kinds.life_test_prior import TimeUnit, propose
from calculations.studies.models import Study
from calculations.studies.uploads import Layout
from cmms import tables
from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.web import charts
from cmms.web.display import number, percent
from directories.models import Equipment, Group, Work

NO_FIT = {
    StepStressStatus.NO_FAILURES_BEFORE_CHANGE: _(
        "The test cannot tell the life: nothing failed before the stress was raised."
    ),
    StepStressStatus.NO_FAILURES_AFTER_CHANGE: _(
        "The test cannot tell the acceleration: nothing failed after the stress was raised."
    ),
    StepStressStatus.NO_MAXIMUM: _(
        "The test cannot tell the life: it has too few distinct failures for a fit."
    ),
}
LIVES = {"mean_life": _("Mean life"), "median_life": _("Median life"), "b10_life": _("A tenth fail by")}
_GUESS = _("If left empty, the fitted one.")


class LifeSettings(kind.Settings):
    headings = {
        "group": _("What it is a test of"),
        "change_time": _("The test"),
        "units_on_test": _("Only to plan a new test"),
    }

    work = forms.ChoiceField(
        label=_("Work that renews it"),
        choices=[each for each in Work.choices if each[0] != Work.INSPECTION],
        initial=Work.REPAIR.value,
    )
    change_time = figure(_("Time at which the stress was raised"))
    time_unit = forms.ChoiceField(label=_("Times are in"), choices=TimeUnit, initial=TimeUnit.HOURS.value)
    hours_a_day = figure(_("Hours it runs a day in service"), required=True, initial=24, max_value=24)
    units_on_test = forms.IntegerField(label=_("Units on test"), required=False)
    failures = forms.IntegerField(label=_("Failures at which it ends"), required=False)
    removals = forms.ChoiceField(
        label=_("Planned removals"),
        choices=lambda: list(StepStressPlanInputs().fields["removals"].choices.items()),  # type: ignore[attr-defined]
        initial="at_end",
    )
    removal_probability = figure(_("Chance of removal"), _("If binomial."), zero=True)
    shape = figure(_("Expected shape"), _GUESS)
    scale = figure(_("Expected scale at use stress"), _GUESS)
    acceleration = figure(_("Expected acceleration factor"), _GUESS)

    def pickers(self) -> dict[str, forms.Field]:
        advice = _("Whose expected life the result can set.")
        return {
            "group": KeyField(Group, self.user, required=False, label=_("Group"), help_text=advice),
            "element": self.element_field("group", Group, label=_("Element"), blank=_("Whole unit")),
        }


def _removed(row: Data) -> float:
    return int(not row["failed"]) if row.get("removed") is None else row["removed"]


def run(settings: Data, rows: list[Data], user: User | None) -> tuple[Data, list[Equipment]]:
    group, element = settings["group"], settings["element"]
    if group and group.on_calendar == (settings["time_unit"] == TimeUnit.METER):
        message = _("%(group)s ages in %(unit)s, and these times cannot be converted to that.")
        raise ValidationError({"time_unit": message % {"group": group, "unit": group.clock_unit}})
    if not rows and settings["units_on_test"] is None:
        raise ValidationError({"table": _("Upload a test to fit it, or give the units on test to plan one.")})
    result = {"fit": None, "plan": None, "group_id": group and group.pk, "element_id": element and element.pk}
    result["clock"] = group.clock if group else ""
    if rows:
        case = {
            "times": [row["time"] for row in rows],
            "events": [row["failed"] for row in rows],
            "removals": [_removed(row) for row in rows],
        }
        fields = dict.fromkeys(case, "table")
        result["fit"] = kind.calculate(
            "step-stress-fit", case | {"change_time": settings["change_time"]}, fields
        )
    if settings["units_on_test"] is not None:
        fit = result["fit"] or {}
        case = {name: settings[name] or fit.get(name, {}).get("value") for name in PARAMETERS}
        case |= {name: settings[name] for name in ("failures", "removals", "removal_probability")}
        case["units"] = settings["units_on_test"]
        result["plan"] = kind.calculate("step-stress-plan", case, {"units": "units_on_test"})
    return result, []


def report(study: Study) -> Report:
    fit, plan, chosen = study.result["fit"], study.result["plan"], TimeUnit(study.inputs["time_unit"])
    unit = str(study.result["clock"] if chosen == TimeUnit.METER and study.result["clock"] else chosen.label)
    found = Report(
        "", notes=[str(_("Lives are taken to follow the Fréchet law, failing alike at both stresses."))]
    )
    if fit:
        _describe_fit(found, study, unit)
    if plan:
        message = _("In a new test, raise the stress at %(time)s %(unit)s.")
        advice = message % {"time": number(plan["change_time"]), "unit": unit}
        found.conclusion = f"{found.conclusion} {advice}".strip()
        found.facts += [
            (_("Median length of the new test"), f"{number(plan['median_duration'])} {unit}"),
            (_("Chance that it gives no fit"), percent(plan["chance_of_no_fit"])),
        ]
        found.drawings.append(Drawing(_("When to raise the stress"), partial(_draw_plan, plan, unit)))
        found.notes.append(str(_("The plan is only as good as the expected shape, scale and acceleration.")))
    return found


def _describe_fit(found: Report, study: Study, unit: str) -> None:
    fit = study.result["fit"]
    found.facts += [
        (_("Units on test"), number(fit["units"])),
        (_("Failures before the change"), number(fit["failures_before_change"])),
        (_("Failures after the change"), number(fit["failures_after_change"])),
    ]
    if fit["status"] != StepStressStatus.OK:
        found.conclusion = str(NO_FIT[fit["status"]])
        return
    message = _("At use stress, half fail by %(median)s %(unit)s and a tenth by %(b10)s %(unit)s.")
    lives = {"median": number(fit["median_life"]["value"]), "b10": number(fit["b10_life"]["value"])}
    found.conclusion = message % {**lives, "unit": unit}
    labels = {name: f"{label}, {unit}" for name, label in {**LIVES, "scale": PARAMETERS["scale"]}.items()}
    rows = [
        [label, *(number(fit[name][part]) for part in ("value", "low", "high"))]
        for name, label in (
            labels | {name: str(PARAMETERS[name]) for name in ("shape", "acceleration")}
        ).items()
        if fit[name]
    ]
    headings = [_("Quantity"), _("Estimate"), _("From"), _("To")]
    found.listings.append(Listing(_("Estimates, with 95% intervals"), headings, rows))
    found.drawings.append(Drawing(_("Share failed"), partial(_draw_fit, study, unit)))
    if not fit["mean_life"] or fit["mean_life"]["high"] is None:
        found.notes.append(str(_("The lives are so spread out that the mean life has no upper bound.")))
    found.notes.append(str(_("If the steps stray far from the fitted line, do not trust the estimates.")))


def _draw_fit(study: Study, unit: str, axes: Axes) -> None:
    fit, change = study.result["fit"], study.inputs["change_time"]
    model = StepStressModel(*(fit[name]["value"] for name in PARAMETERS))
    at_risk, surviving, steps = fit["units"], 1.0, [(0.0, 0.0)]
    for row in sorted(study.table, key=lambda row: (row["time"], not row["failed"])):
        surviving *= 1 - row["failed"] / at_risk
        at_risk -= row["failed"] + _removed(row)
        steps.append((row["time"], 100 * (1 - surviving)))
    times = np.linspace(0, steps[-1][0], 200)[1:]
    axes.step(*zip(*steps, strict=True), where="post", color=charts.INK, label=str(_("Seen on test")))
    axes.plot(
        times,
        100 * model.law.failure_probability(model.age_at(times, change)),
        color=charts.AMBER,
        label=str(_("Fitted")),
    )
    axes.plot(
        times,
        100 * model.law.failure_probability(times),
        "--",
        color=charts.BLUE,
        label=str(_("At use stress")),
    )
    axes.axvline(change, color=charts.MUTED, linestyle=":", label=str(_("Stress raised")))
    axes.set(xlabel=unit, ylabel=str(_("Failed, per cent")))
    axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)


def _draw_plan(plan: Data, unit: str, axes: Axes) -> None:
    axes.plot(plan["candidates"], 100 * np.array(plan["efficiency"], dtype=float))
    axes.axvline(plan["change_time"], color=charts.GREEN, linestyle="--", label=str(_("Best time")))
    axes.set(xlabel=unit, ylabel=str(_("Efficiency, per cent")))
    axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)


KIND = kind.Kind(
    summary=_("Fit or plan a test whose stress is raised part-way. Gives new equipment an expected life."),
    settings=LifeSettings,
    layout=Layout(
        _(
            "To fit a test, give a row for each event: its time, whether a unit failed (1 or 0), and how "
            "many working units were removed then, those left at the end included. A plan needs no table."
        ),
        {"time": tables.parse_numbers, "failed": tables.parse_booleans, "removed": tables.parse_numbers},
        required=("time", "failed"),
    ),
    run=run,
    report=report,
    propose=propose,
)
