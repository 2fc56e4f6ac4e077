from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.policies import InspectionPolicy, priced_plan
from calculations.inspections.knowledge import Knowledge, Option
from calculations.inspections.models import Inspection
from calculations.inspections.terms import Policy
from cmms.web.charts import MUTED, PLAIN_NUMBERS, Chart, chart
from directories.models.costs import DAYS_IN, Period


def cost_chart(inspection: Inspection, known: Knowledge, options: Sequence[Option]) -> Chart | None:
    """Each way of checking, against the curve of all fixed periods."""
    shown = [each for each in options if not each.plan.policy.replaces and np.isfinite(each.loss)]
    if not shown:
        return None
    situation, year = known.situation, known.per_day * DAYS_IN[Period.YEARS]
    periods = shown[0].mean_gap * np.geomspace(0.25, 4, 25)
    plans = (priced_plan(InspectionPolicy.CURRENT, situation, Checks.every(each)) for each in periods)
    costs = np.array(
        [each.cycle.cost_rate * year if each.cycle else each.worst_cost for each in plans], float
    )

    def draw(axes: Axes) -> None:
        axes.plot(periods, costs, color=MUTED, label=_("Any fixed period"))
        for option, marker in zip(shown, "osD^v<>PX", strict=False):
            label = str(Policy(option.policy).label)
            axes.plot(
                option.mean_gap, option.loss, marker, markersize=8, fillstyle="none", mew=2, label=label
            )
        axes.set_xlabel(_("Mean wait between checks, %(unit)s") % {"unit": inspection.group.clock_unit})
        axes.set_ylabel(_("Cost per unit a year") if situation.life else _("Cost in the worst case"))
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)

    return chart(draw, _("The cost of each policy in the table, against the wait between checks."), (6, 4.4))


def age_chart(inspection: Inspection, known: Knowledge) -> Chart | None:
    checks, life = inspection.checks, known.situation.life
    if checks is None or len(checks.ages) == 1:
        return None
    ages = np.append(0.0, checks.upcoming(0, float(life.quantile(0.99)) if life else checks.ages[-1], 200))

    def draw(axes: Axes) -> None:
        unit = {"unit": inspection.group.clock_unit}
        axes.plot(ages, [checks.gap_at(age) for age in ages], "o-", markersize=4)
        axes.set_xlabel(_("Age, %(unit)s") % unit)
        axes.set_ylabel(_("Wait to the next check, %(unit)s") % unit)
        axes.set_ylim(bottom=0)

    return chart(
        draw, _("The wait to the next check at each age: %(rhythm)s.") % {"rhythm": inspection.rhythm}
    )
