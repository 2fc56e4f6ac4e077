"""The two charts of a stream's page."""

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from calculations.engine.arrays import Real
from calculations.engine.decision import cost_curve
from calculations.engine.empirical import kaplan_meier, plotting_positions
from calculations.engine.laws import Law, Weibull
from calculations.engine.lives import Lives
from calculations.models import PlantPrior, Stream
from calculations.refit.cases import Case
from cmms.web import charts
from cmms.web.charts import Chart, chart
from cmms.web.display import money, number
from directories.models import Strategy

PROBABILITY_TICKS = np.array([0.0001, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99])
MOST_POINTS = 400


def _paper(probability: Real) -> np.ndarray:
    return np.log(-np.log1p(-np.clip(probability, 1e-12, 1 - 1e-12)))


def probability_plot(stream: Stream, lives: Lives) -> Chart | None:
    if not lives.failed.any():
        return None
    plain = Weibull(stream.shape, stream.scale) if stream.shape and stream.scale else None
    points = plotting_positions(kaplan_meier(lives), plain)
    shown = np.unique(np.linspace(0, len(points.ages) - 1, MOST_POINTS).astype(int))
    heights = _paper(points.probability)
    ages = np.geomspace(points.ages.min() / 1.6, points.ages.max() * 1.6, 50)
    lines: list[tuple[Law | None, str, dict]] = [
        (plain, _("Plain Weibull fit"), {"color": charts.MUTED, "linestyle": "--"}),
        (stream.advice.law, _("Law behind the decision"), {"color": charts.BLUE}),
    ]

    def draw(axes: Axes) -> None:
        axes.plot(
            points.ages[shown], heights[shown], "o", markersize=4, color=charts.RED, label=_("Failures")
        )
        for law, label, style in lines:
            if law is not None:
                axes.plot(ages, _paper(law.failure_probability(ages)), label=label, **style)
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ages[-1] / ages[0] < 300 else (1,)))
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_yticks(_paper(PROBABILITY_TICKS), [f"{number(100 * tick)}%" for tick in PROBABILITY_TICKS])
        spanned = np.append(heights, _paper(np.array([0.05, 0.9])))
        axes.set_ylim(spanned.min() - 0.4, spanned.max() + 0.3)
        axes.set_xlabel(_("Age, %(unit)s") % {"unit": stream.group.clock_unit})
        axes.set_ylabel(_("Failed by that age"))

    return chart(draw, _("Weibull probability plot of the failures and the fitted laws"))


def cost_chart(stream: Stream, case: Case) -> Chart | None:
    marks = [
        (stream.current_interval, _("Current: %(interval)s"), charts.AMBER, ":"),
        (stream.interval, _("Best: %(interval)s"), charts.GREEN, "-"),
        (stream.applied_interval, _("In the schedule: %(interval)s"), charts.VIOLET, "--"),
    ]
    if stream.applied_interval in (stream.interval, stream.current_interval):
        marks.pop()
    anchors = [interval for interval, *_style in marks if interval]
    if stream.interval is None and stream.advice.law:
        anchors.append(float(stream.advice.law.mean()))
    if not anchors or stream.advice.loss is None:
        return None
    intervals = np.linspace(min(anchors) * 0.25, max(anchors) * 2.2, 120)
    curve = cost_curve(case.history.lives, case.question(stream.stepped_from), intervals, PlantPrior.load())
    if curve is None:
        return None
    if stream.strategy == Strategy.READINESS:
        factor, label = 100.0, _("Time not ready, %")
    elif stream.has_money:
        factor, label = 365.25 * case.log.clock_per_day, _("Cost per unit a year")
    else:
        factor, label = 365.25 * case.log.clock_per_day, _("Cost per unit a year, in planned jobs")
    in_money = stream.strategy != Strategy.READINESS and stream.has_money

    def draw(axes: Axes) -> None:
        band = curve.loss_low * factor, curve.loss_high * factor
        axes.fill_between(intervals, *band, color=charts.BLUE, alpha=0.13, linewidth=0)
        axes.plot(intervals, curve.loss * factor, color=charts.BLUE, label=_("Expected, with its 90% band"))
        for interval, text, color, style in marks:
            if interval:
                axes.axvline(
                    interval,
                    color=color,
                    linestyle=style,
                    label=text % {"interval": stream.group.span(interval)},
                )
        at_marks = np.interp(anchors, intervals, curve.loss).max()
        axes.set_ylim(0, factor * max(2.2 * np.nanmin(curve.loss), 1.2 * at_marks))
        axes.set_xlim(0, intervals[-1])
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.yaxis.set_major_formatter(
            (lambda value, _position: money(value)) if in_money else charts.PLAIN_NUMBERS
        )
        axes.set_xlabel(_("Interval, %(unit)s") % {"unit": stream.group.clock_unit})
        axes.set_ylabel(label)

    return chart(draw, _("Expected cost against the interval, with the current and best intervals marked"))
