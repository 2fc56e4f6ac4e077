"""The charts of a stream's page."""

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from calculations.engine.arrays import Floats, Real
from calculations.engine.decision import Basis, cost_curve
from calculations.engine.empirical import kaplan_meier, plotting_positions
from calculations.engine.fitting import fit_weibull
from calculations.engine.imperfect import planning
from calculations.engine.laws import Law
from calculations.engine.lives import Lives
from calculations.engine.recurrence import MeanCumulative
from calculations.models import Stream
from calculations.streams.certainty import near_best
from calculations.streams.evidence import Evidence
from cmms.web import charts
from cmms.web.charts import Chart, line_chart
from cmms.web.display import money, number
from directories.models import Strategy

PROBABILITY_TICKS = np.array([0.0001, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99])
MOST_POINTS = 400


def _paper(probability: Real) -> np.ndarray:
    return np.log(-np.log1p(-np.clip(probability, 1e-12, 1 - 1e-12)))


def _lines(stream: Stream, plain: Law | None) -> list[tuple[Law, str, dict]]:
    bounded = stream.basis == Basis.LOWER_BOUND
    lines: list[tuple[Law | None, str, dict]] = [
        (plain, _("Plain Weibull fit"), {"color": charts.MUTED, "linestyle": "--"}),
        (
            stream.advice.law,
            _("Pessimistic bound") if bounded else _("Law behind the decision"),
            {"color": charts.BLUE},
        ),
    ]
    return [(law, label, style) for law, label, style in lines if law is not None]


def _age_label(stream: Stream) -> str:
    label = _("Virtual age, %(unit)s") if stream.imperfect_repair else _("Age, %(unit)s")
    return label % {"unit": stream.group.clock_unit}


def probability_plot(stream: Stream, lives: Lives) -> Chart | None:
    if not lives.failed.any():
        return None
    plain = fit_weibull(lives).law(0)
    points = plotting_positions(kaplan_meier(lives), plain)
    shown = _thinned(len(points.ages))
    heights = _paper(points.probability)
    ages = np.geomspace(points.ages.min() / 1.6, points.ages.max() * 1.6, 50)

    def draw(axes: Axes) -> None:
        axes.plot(
            points.ages[shown], heights[shown], "o", markersize=4, color=charts.RED, label=_("Failures")
        )
        for law, label, style in _lines(stream, plain):
            axes.plot(ages, _paper(law.failure_probability(ages)), label=label, **style)
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ages[-1] / ages[0] < 300 else (1,)))
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_yticks(_paper(PROBABILITY_TICKS), [f"{number(100 * tick)}%" for tick in PROBABILITY_TICKS])
        spanned = np.append(heights, _paper(np.array([0.05, 0.9])))
        axes.set_ylim(spanned.min() - 0.4, spanned.max() + 0.3)
        axes.set_xlabel(_age_label(stream))
        axes.set_ylabel(_("Failed by that age"))

    return line_chart(draw, _("Weibull probability plot of the failures and the fitted laws"))


def survival_chart(stream: Stream, lives: Lives) -> Chart | None:
    if not lives.failed.any():
        return None
    curve, end = kaplan_meier(lives), float(lives.exit.max())
    shown = _thinned(len(curve.ages))
    steps = np.concatenate([[curve.start], curve.ages[shown], [end]])
    survival, lower, upper = (
        100 * np.concatenate([[1], each[shown], each[-1:]])
        for each in (curve.survival, curve.lower, curve.upper)
    )
    ages = np.linspace(curve.start, end, 100)

    def draw(axes: Axes) -> None:
        axes.fill_between(steps, lower, upper, step="post", color=charts.RED, alpha=0.12, linewidth=0)
        axes.step(steps, survival, where="post", color=charts.RED, label=_("Kaplan-Meier, 90% band"))
        for law, label, style in _lines(stream, fit_weibull(lives).law(0)):
            # The estimate is for items that reached the first age observed.
            hazard = law.cumulative_hazard(ages) - law.cumulative_hazard(curve.start)
            axes.plot(ages, 100 * np.exp(-hazard), label=label, **style)
        axes.set_ylim(0, 102)
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.set_xlabel(_age_label(stream))
        axes.set_ylabel(_("Not yet failed, %"))

    return line_chart(draw, _("Kaplan-Meier estimate of survival, with the fitted laws"))


def cumulative_chart(stream: Stream, curve: MeanCumulative) -> Chart:
    shown = _thinned(len(curve.times))
    times, mean, lower, upper = (
        np.append(0, each[shown]) for each in (curve.times, curve.mean, curve.lower, curve.upper)
    )

    def draw(axes: Axes) -> None:
        axes.fill_between(times, lower, upper, step="post", color=charts.BLUE, alpha=0.13, linewidth=0)
        axes.step(times, mean, where="post", color=charts.BLUE, label=_("Observed"))
        axes.plot(times[[0, -1]], mean[[0, -1]], color=charts.MUTED, linestyle="--", label=_("A steady rate"))
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.set_xlabel(_("Time observed, %(unit)s") % {"unit": stream.group.clock_unit})
        axes.set_ylabel(_("Failures per unit so far"))

    return line_chart(draw, _("Mean cumulative failures per unit against time observed, with a 90% band"))


def _thinned(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, MOST_POINTS).astype(int))


def _losses(evidence: Evidence, intervals: Floats) -> tuple[str, Floats, tuple[Floats, Floats] | None] | None:
    """What the curve is, its values, and its band if it has one."""
    if model := evidence.stream.imperfect_repair:
        return _("By the fitted model"), planning.loss(model, intervals, evidence.case.policy), None
    if (curve := cost_curve(evidence.lives, evidence.question, intervals, evidence.plant_prior)) is None:
        return None
    if evidence.stream.basis == Basis.LOWER_BOUND:
        return _("Pessimistic bound"), curve.loss, None
    return _("Expected, with its 90% band"), curve.loss, (curve.loss_low, curve.loss_high)


def cost_chart(evidence: Evidence) -> Chart | None:
    stream, case, stretch = evidence.stream, evidence.case, near_best(evidence.stream)
    best = _("Supported: %(interval)s") if stream.basis == Basis.LOWER_BOUND else _("Best: %(interval)s")
    marks = [
        (stream.current_interval, _("Current: %(interval)s"), charts.AMBER, ":"),
        (stream.interval, best, charts.GREEN, "-"),
        (stream.applied_interval, _("In the schedule: %(interval)s"), charts.VIOLET, "--"),
    ]
    if stream.applied_text in map(stream.group.span, (stream.interval, stream.current_interval)):
        marks.pop()
    anchors = [interval for interval, *_style in marks if interval]
    if stream.interval is None and stream.advice.law:
        anchors.append(float(stream.advice.law.mean()))
    if not anchors or stream.advice.loss is None:
        return None
    intervals = np.linspace(min(anchors) * 0.25, max(anchors) * 2.2, 120)
    if (found := _losses(evidence, intervals)) is None:
        return None
    name, losses, band = found
    if stream.strategy == Strategy.READINESS:
        factor, label = 100.0, _("Time not ready, %")
    elif stream.has_money:
        factor, label = 365.25 * case.log.clock_per_day, _("Cost per unit a year")
    else:
        factor, label = 365.25 * case.log.clock_per_day, _("Cost per unit a year, in planned jobs")
    in_money = stream.strategy != Strategy.READINESS and stream.has_money

    def draw(axes: Axes) -> None:
        if band:
            axes.fill_between(
                intervals, band[0] * factor, band[1] * factor, color=charts.BLUE, alpha=0.13, linewidth=0
            )
        axes.plot(intervals, losses * factor, color=charts.BLUE, label=name)
        if stretch:
            ends = stretch[0], stretch[1] or intervals[-1]
            axes.axvspan(*ends, color=charts.GREEN, alpha=0.12, linewidth=0, label=_("Within 2% of the best"))
        for interval, text, color, style in marks:
            if interval:
                axes.axvline(
                    interval,
                    color=color,
                    linestyle=style,
                    label=text % {"interval": stream.group.span(interval)},
                )
        at_marks = np.interp(anchors, intervals, losses).max()
        axes.set_ylim(0, factor * max(2.2 * np.nanmin(losses), 1.2 * at_marks))
        axes.set_xlim(0, intervals[-1])
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.yaxis.set_major_formatter(
            (lambda value, _position: money(value)) if in_money else charts.PLAIN_NUMBERS
        )
        axes.set_xlabel(_("Interval, %(unit)s") % {"unit": stream.group.clock_unit})
        axes.set_ylabel(label)

    return line_chart(
        draw, _("Expected cost against the interval, with the current and best intervals marked")
    )
