from collections import Counter
from functools import partial

from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from calculations.calculators.registry import Data
from calculations.engine.studies.stoppage.chance import Method, Reserve
from calculations.engine.studies.stoppage.layout import layered_layout
from calculations.engine.studies.stoppage.network import Network
from calculations.risk.outlook import naming
from calculations.studies.kind import Drawing, Listing, Report
from calculations.studies.models import Study
from cmms.web import charts
from cmms.web.display import money, number, percent

UNITS_SHOWN = 40


def report(study: Study) -> Report:
    result = study.result
    units = result["units"]
    unknown = [each["unit"] for each in units if each["failures_per_year"] is None]
    notes = [
        *naming(_("The failure rate is unknown, not zero, for: %(names)s. Give one in the table."), unknown),
        *naming(
            _("Some elements have no failures on record and add nothing to the rate of: %(names)s."),
            (each["unit"] for each in units if each["partly_known"]),
        ),
        *naming(_("In the table, but joined to these units by no feed: %(names)s."), result["unlinked"]),
        _(
            "Rates are the group's average under past maintenance, without accidents. "
            "Failures are independent, and nothing is repaired within the period."
        ),
    ]
    if result["hidden_feeds"]:
        message = _("Feeds to or from other locations were left out: %(count)d. They may share a cause.")
        notes.insert(0, message % {"count": result["hidden_feeds"]})
    if not result["feeds"]:
        notes.insert(0, _("No feeds are recorded for these units, so only their own failures count."))
    leading = {*result["targets"], *result["single_points"], *result["shared"]}
    shown = sorted(units, key=lambda each: (each["unit"] not in leading, -each["units_stopped"]))[
        :UNITS_SHOWN
    ]
    if len(units) > UNITS_SHOWN:
        message = _("%(shown)d of %(count)s units are drawn and listed; all count in the figures.")
        notes.append(message % {"shown": UNITS_SHOWN, "count": number(len(units))})
    methods = {
        Method.EXACT: _("Exact"),
        Method.SIMULATED: _("Simulated: %(low)s to %(high)s, at 95%% confidence"),
        Method.FIRST_ORDER: _("First order, a lower bound: it may be up to %(high)s"),
    }
    bounds = {name: percent(result[name]) for name in ("low", "high")}
    widest = max(Counter(each["layer"] for each in shown).values())
    incomplete = bool(unknown or result["hidden_feeds"] or any(each["partly_known"] for each in units))
    return Report(
        f"{_chance(study, incomplete)} {_reserve(result)}".strip(),
        facts=[
            (_("Method"), methods[result["method"]] % bounds),
            (_("Units joined by feeds"), number(len(units))),
            (_("Single points of failure"), number(len(result["single_points"]))),
            (_("Units with no rate"), number(len(unknown))),
        ],
        drawings=[
            Drawing(_("What feeds what"), partial(_draw, result, shown), (6, max(3.4, 1 + 0.4 * widest)))
        ],
        listings=[
            Listing(
                _("What each unit stops"),
                [_("Unit"), _("Failures a year"), _("Other units it stops"), _("Downstream loss per hour")],
                [
                    [
                        each["unit"],
                        _("Unknown") if each["unit"] in unknown else number(each["failures_per_year"]),
                        number(each["units_stopped"] - 1),
                        money(each["downstream_loss"]),
                    ]
                    for each in shown
                ],
            )
        ],
        notes=notes,
    )


def _chance(study: Study, incomplete: bool) -> str:
    result = study.result
    if incomplete and not result["probability"]:
        return _("The chance of a stoppage cannot be told, because failure rates are unknown.")
    if incomplete:
        message = _("The chance that the chosen units all stop within %(days)s days is at least %(chance)s.")
    elif result["method"] == Method.FIRST_ORDER:
        message = _(
            "The chance that the chosen units all stop within %(days)s days is %(chance)s to %(high)s."
        )
    else:
        message = _("The chance that the chosen units all stop within %(days)s days is %(chance)s.")
    figures = {"chance": percent(result["probability"]), "high": percent(result["high"])}
    return message % {"days": number(study.inputs["days"]), **figures}


def _reserve(result: Data) -> str:
    if result["reserve"] == Reserve.INDEPENDENT:
        if result["hidden_feeds"]:
            return _("Whether the reserve is independent cannot be told from your locations alone.")
        return _("By the recorded feeds, the reserve is independent.")
    if result["reserve"] == Reserve.PARTLY_SHARED:
        message = _("The reserve is partly shared. Each of these stops several of them: %(names)s.")
        return naming(message, result["shared"])[0]
    if result["reserve"] == Reserve.NONE:
        return naming(_("It has no reserve. Any of these stops it: %(names)s."), result["single_points"])[0]
    message = _("The reserve is not independent. Any of these alone stops them all: %(names)s.")
    return naming(message, result["single_points"])[0]


def _draw(result: Data, shown: list[Data], axes: Axes) -> None:
    place = {each["unit"]: index for index, each in enumerate(shown)}
    feeds = [(place[a], place[b]) for a, b in result["feeds"] if a in place and b in place]
    layout = layered_layout(Network.of(len(shown), feeds))
    points = list(zip(layout.layer.tolist(), (-layout.position).tolist(), strict=True))
    for (feeder, fed), backward in zip(feeds, layout.backward, strict=True):
        bend = 0.25 if backward or points[fed][0] - points[feeder][0] > 1 else 0
        arrow = {"arrowstyle": "->", "color": charts.MUTED, "shrinkA": 8, "shrinkB": 8}
        axes.annotate(
            "", points[fed], points[feeder], arrowprops=arrow | {"connectionstyle": f"arc3,rad={bend}"}
        )
    left = dict(zip(place, points, strict=True))
    for names, label, marker, colour in (
        (result["targets"], _("Chosen"), "s", charts.BLUE),
        (result["single_points"], _("Single point of failure"), "D", charts.RED),
        (result["shared"], _("Stops several"), "^", charts.AMBER),
        (list(place), _("Other"), "o", charts.MUTED),
    ):
        if taken := [left.pop(name) for name in names if name in left]:
            axes.plot(*zip(*taken, strict=True), marker, color=colour, markersize=10, label=label)
    for each, point in zip(shown, points, strict=True):
        name = each["unit"][:20] + (" ?" if each["failures_per_year"] is None else "")
        axes.annotate(name, point, (0, 9), textcoords="offset points", ha="center", fontsize=9)
    axes.margins(0.12)
    axes.set_axis_off()
