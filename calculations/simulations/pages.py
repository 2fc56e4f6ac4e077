from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from calculations.refit.freshness import PATIENCE
from calculations.residual.caveats import Caveat
from calculations.simulations.models import Simulation
from calculations.simulations.running import cancel, run_again
from cmms.accounts.roles import Ability
from cmms.web import charts
from cmms.web.display import money, number, percent
from cmms.web.form_page import FormPage


@dataclass(frozen=True)
class Figure:
    label: str
    mean: float
    margin: float  # half the 95% interval
    show: Callable[[float], str]

    @property
    def mean_text(self) -> str:
        return self.show(self.mean)

    @property
    def margin_text(self) -> str:
        """A result that no run saw has no spread, and yet is not impossible."""
        return f"± {self.show(float(f'{self.margin:.2g}'))}" if self.margin else _("the same in every run")


def simulation_context(simulation: Simulation) -> dict[str, Any]:
    run = simulation.run
    context: dict[str, Any] = {"run": run, "is_late": timezone.now() - run.heard_at > PATIENCE}
    if not (result := run.result):
        return context
    shown: dict[str, tuple[str, Callable[[float], str]]] = {
        "replacements": (_("Replacements beforehand"), number),
        "failures": (_("Failures"), number),
        "lost_missions": (_("Missions lost"), number),
        "unavailability": (_("Unavailability, by missions"), percent),
        "downtime_share": (_("Unavailability, by time"), percent),
        "replacement_cost": (_("Cost of replacements"), money),
    }
    factor = float(scipy.stats.t.ppf(0.975, simulation.runs - 1))
    figures = [
        Figure(label, result[name]["mean"], factor * result[name]["error"], show)
        for name, (label, show) in shown.items()
        if result[name]
    ]
    caveats = [Caveat(each).label for each in result["caveats"]]
    return context | {"figures": figures, "chart": _chart(figures[:3]), "caveats": caveats}


def _chart(figures: list[Figure]) -> charts.Chart:
    def draw(axes: Axes) -> None:
        means, margins = np.transpose([(each.mean, each.margin) for each in figures])
        colours = [charts.BLUE, charts.AMBER, charts.RED]
        labels = [each.label for each in figures]
        axes.barh(labels, means, 0.55, xerr=margins, color=colours, ecolor=charts.INK, capsize=4)
        axes.invert_yaxis()
        axes.grid(axis="y", visible=False)
        axes.set_xlim(left=0)
        axes.set_xlabel(_("Number in one run"))
        axes.xaxis.set_major_formatter(charts.PLAIN_NUMBERS)

    words = "; ".join(f"{each.label}: {each.mean_text} {each.margin_text}" for each in figures)
    return charts.chart(draw, words, (6, 2.2))


class Control(FormPage):
    ability = Ability.PLAN
    form_class = forms.Form
    http_method_names = ["post"]
    cancels = False

    def perform(self, form: Any) -> str:
        simulation = get_object_or_404(Simulation.visible_to(self.request.user), pk=self.kwargs["pk"])
        try:
            (cancel if self.cancels else run_again)(simulation)
        except ValidationError as refusal:
            messages.error(self.request, " ".join(refusal.messages))
        return simulation.get_absolute_url()
