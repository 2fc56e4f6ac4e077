from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from calculations.availability.study import Study
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.pages import PAGE_SIZE
from cmms.records.pickers import KeyField
from cmms.web.charts import MUTED, Chart, chart
from cmms.web.display import percent
from directories.models import Equipment, Group

UNITS_SHOWN = 50


class Question(forms.Form):
    """For the page and the API."""

    days = forms.FloatField(label=_("Days ahead"), min_value=0.01, max_value=36500, required=False)
    put_right_in = forms.FloatField(
        label=_("Put right in, days"), min_value=0.01, max_value=36500, required=False
    )

    def __init__(self, query: Any, user: User) -> None:
        super().__init__(query)
        self.user = user
        self.fields = {
            "group": KeyField(Group, user, label=_("Group"), required=False),
            "equipment": KeyField(Equipment, user, label=_("Unit"), blank=_("Whole group"), required=False),
            **self.fields,
        }

    def study(self) -> Study | None:
        """None unless a group or a unit is named. The unit wins."""
        if not self.is_valid():
            return None
        asked, units = self.cleaned_data, Equipment.visible_to(self.user)
        unit = asked["equipment"]
        if (group := unit.group if unit else asked["group"]) is None:
            return None
        chosen = units.filter(pk=unit.pk) if unit else units.filter(group=group)
        return Study(group, chosen, asked["days"], asked["put_right_in"])


def _time_chart(study: Study) -> Chart:
    days = [point["day"] for point in study.over_time]

    def draw(axes: Axes) -> None:
        axes.plot(days, [point["availability"] for point in study.over_time], label=str(_("Available")))
        axes.axhline(study.availability or 0, color=MUTED, linestyle="--", label=str(_("In the long run")))
        axes.set_xlabel(str(_("Days from a normal start")))
        axes.yaxis.set_major_formatter(PercentFormatter(1))

    return chart(
        draw, _("Availability goes from 100%% to %(share)s.") % {"share": percent(study.availability, 4)}
    )


@needs(Ability.VIEW)
def availability_page(request: SignedInRequest) -> HttpResponse:
    form = Question(request.GET, request.user)
    study = form.study()
    unit, group = form.cleaned_data.get("equipment"), form.cleaned_data.get("group")
    groups = Group.objects.filter(pk__in=Equipment.visible_to(request.user).values("group"))
    context = {
        "title": _("Availability"),
        "filter_form": form,
        "is_filtered": bool(form.errors),
        "subject": unit or group,
        "unit": unit,
        "study": study,
        "chart": _time_chart(study) if study and study.rates else None,
        "units": study.units[:UNITS_SHOWN] if study and not unit else [],
        "groups": Paginator(groups, PAGE_SIZE).get_page(request.GET.get("page")) if study is None else None,
    }
    return render(request, "calculations/availability/page.html", context)
