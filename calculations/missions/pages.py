from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from calculations.engine.missions.planning import risk_curve
from calculations.missions.actions import order_work
from calculations.missions.fleet import work_of
from calculations.missions.models import Mission
from calculations.missions.planning import Preparation, Verdict, prepare
from calculations.residual.caveats import Caveat
from calculations.residual.ranking import chance_text
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.web import charts
from cmms.web.display import percent
from cmms.web.form_page import FormPage
from directories.models import Work
from repaircards.models import WorkOrder

ORDERS_SHOWN = 200


def mission_context(mission: Mission, user: User) -> dict[str, Any]:
    preparation = prepare(mission)
    made = mission.orders.filter(order__in=WorkOrder.visible_to(user)).select_related("order__equipment")
    context: dict[str, Any] = {"preparation": preparation, "made": made[:ORDERS_SHOWN]}
    if preparation is None or preparation.obstacle:
        return context
    plan, spared, today = preparation.plan, preparation.spare.plan, timezone.localdate()
    risks = {
        "before": plan.risk_before,
        "after": plan.risk_after,
        "lowest": preparation.lowest_risk,
        "neglected": preparation.neglected_risk,
        "spare": spared.risk_before,
        "spare_lowest": spared.lowest_risk,
    }
    own = set(mission.orders.values_list("order", flat=True))
    caveats = {caveat for item in preparation.fleet.items for caveat in item.part.caveats}
    context |= {
        "plan": plan,
        "risks": {name: chance_text(risk) for name, risk in risks.items()},
        "counted_on": [
            (each, Work(work_of(each)).label, isinstance(each, WorkOrder), (each.due_on or today) < today)
            for each in preparation.counted_on
            if not (isinstance(each, WorkOrder) and each.pk in own)
        ],
        "caveats": [caveat for caveat in Caveat if caveat in caveats],
    }
    if preparation.verdict != Verdict.MET:
        context["chart"] = _risk_chart(preparation)
    if preparation.verdict == Verdict.WORK:
        context["other_order"] = Mission.Order(preparation.other_order).label
        context["other_cost"] = preparation.cost_of(preparation.other_plan)
    return context


def _risk_chart(preparation: Preparation) -> charts.Chart:
    mission, plan, system = preparation.mission, preparation.plan, preparation.fleet.model()

    def draw(axes: Axes) -> None:
        for order, colour in ((preparation.order, charts.BLUE), (preparation.other_order, charts.MUTED)):
            spent, risks = risk_curve(system, mission.days, mission.risk, order, points=20)
            axes.plot(spent, risks, ".-", color=colour, label=str(Mission.Order(order).label))
        axes.axhline(mission.risk, color=charts.RED, linestyle="--", label=_("Acceptable risk"))
        if plan.reachable:
            axes.plot(plan.cost, plan.risk_after, "o", color=charts.GREEN, markersize=9, label=_("This plan"))
        priced = all(item.cost for item in preparation.fleet.items)
        axes.set_xlabel(_("Cost of replacements") if priced else _("Cost of replacements, partly assumed"))
        axes.set_ylabel(_("Risk of the mission"))
        axes.set_ylim(bottom=0)
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda share, position: percent(share)))

    description = _("The risk falls from %(before)s to %(lowest)s as more is spent on replacements.")
    return charts.chart(
        draw, description % {"before": chance_text(plan.risk_before), "lowest": chance_text(plan.lowest_risk)}
    )


class OrderWork(FormPage):
    ability = Ability.PLAN
    form_class = forms.Form
    http_method_names = ["post"]

    def perform(self, form: Any) -> str:
        mission = get_object_or_404(Mission.visible_to(self.request.user), pk=self.kwargs["pk"])
        try:
            count = len(order_work(mission, self.request.POST.get("digest", "")))
        except ValidationError as refusal:
            messages.error(self.request, " ".join(refusal.messages))
        else:
            done = ngettext("%(count)d work order is issued.", "%(count)d work orders are issued.", count)
            nothing = _("Nothing more needs to be ordered.")
            messages.success(self.request, done % {"count": count} if count else nothing)
        return mission.get_absolute_url()
