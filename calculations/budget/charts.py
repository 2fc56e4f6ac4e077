from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from calculations.budget.forecast import Outcome
from calculations.budget.layouts import Point
from cmms.web.charts import INK, PLAIN_NUMBERS, RED, Chart, chart
from cmms.web.display import money


def risk_against_budget(points: Sequence[Point], chosen: Outcome) -> Chart:
    spent, lost = np.array([(point.planned_cost, point.failure_cost) for point in points]).T

    def draw(axes: Axes) -> None:
        axes.plot(spent, lost, color=RED, label=_("Cost of failures"))
        axes.plot(chosen.planned_cost or 0, chosen.failure_cost or 0, "o", color=INK, label=_("This budget"))
        axes.set(xlabel=_("Money for planned work"), ylim=(0, None))
        axes.xaxis.set(major_formatter=PLAIN_NUMBERS, major_locator=MaxNLocator(5))
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)

    ends = {
        "least": money(spent[0]),
        "most": money(spent[-1]),
        "high": money(lost[0]),
        "low": money(lost[-1]),
    }
    return chart(
        draw,
        _("As planned work rises from %(least)s to %(most)s, failures fall from %(high)s to %(low)s.") % ends,
    )
