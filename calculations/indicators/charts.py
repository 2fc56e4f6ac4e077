from collections.abc import Sequence
from textwrap import shorten

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from calculations.engine.management.regression import Regression
from cmms.web.charts import AMBER, BLUE, INK, PLAIN_NUMBERS, RED, Chart, chart
from cmms.web.display import number, percent

MOST_LABELS = 7


def stacked(title: str, labels: Sequence[str], failed: Sequence[float], planned: Sequence[float]) -> Chart:
    def draw(axes: Axes) -> None:
        places = np.arange(len(labels))
        axes.bar(places, failed, color=RED, label=_("Failures"))
        axes.bar(
            places, planned, bottom=np.maximum(failed, 0), color=BLUE, alpha=0.6, label=_("Planned work")
        )
        step = -(-len(labels) // MOST_LABELS)
        axes.set_xticks(places[::step], labels[::step])
        axes.grid(False, axis="x")
        axes.yaxis.set(major_formatter=PLAIN_NUMBERS, major_locator=MaxNLocator(6, integer=True))

    totals = {"title": title, "failed": number(sum(failed)), "planned": number(sum(planned))}
    return chart(draw, _("%(title)s. In all, failures: %(failed)s; planned work: %(planned)s.") % totals)


def pareto(measure: str, labels: Sequence[str], values: Sequence[float], running: Sequence[float]) -> Chart:
    def draw(axes: Axes) -> None:
        # Those that make up the first four fifths stand out.
        colours = [AMBER if before < 0.8 else BLUE for before in (0, *running[:-1])]
        bars = axes.barh(range(len(labels)), values, color=colours)
        axes.bar_label(bars, [percent(share) for share in running], padding=3, color=INK, fontsize=9)
        names = [label if len(label) <= 36 else shorten(label, 36, placeholder="…") for label in labels]
        axes.set_yticks(range(len(labels)), names, fontsize=9)
        axes.set(xlabel=_("%(measure)s, with the running share") % {"measure": measure})
        axes.invert_yaxis()
        axes.margins(x=0.15)
        axes.grid(False, axis="y")
        axes.xaxis.set(major_formatter=PLAIN_NUMBERS, major_locator=MaxNLocator(4, integer=True))

    first = {"measure": measure, "name": labels[0], "share": percent(running[0])}
    return chart(draw, _("%(measure)s, largest first. %(name)s leads with %(share)s.") % first)


def scatter(frequencies: Sequence[float], costs: Sequence[float], line: Regression, reading: str) -> Chart:
    def draw(axes: Axes) -> None:
        ends = np.array([min(frequencies), max(frequencies)])
        axes.scatter(frequencies, costs, color=BLUE, label=_("Units"))
        axes.plot(ends, line.intercept + line.slope * ends, color=AMBER, label=_("Least squares"))
        axes.set(xlabel=_("Planned jobs a year"), ylabel=_("Cost a year"))
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)

    return chart(draw, reading)
