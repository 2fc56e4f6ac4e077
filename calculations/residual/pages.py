from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calculations.residual.ranking import Ranking
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability, Role
from cmms.aside.asking import aside
from cmms.records.pages import PAGE_SIZE
from cmms.records.pickers import KeyField
from directories.assets.size import are_many_to_list
from directories.models import Equipment, Group, Location

DEFAULTS = {"days": 30, "quantile": 0.1}


class Outlook(forms.Form):
    """The question, for the unit's panel, the list and the API."""

    days = forms.IntegerField(label=_("Days ahead"), min_value=1, max_value=3650)
    quantile = forms.FloatField(label=_("Quantile"), min_value=0.001, max_value=0.999)
    unknown = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, query: Any, user: User) -> None:
        given = {name: value for name, value in query.items() if value}
        super().__init__(DEFAULTS | given, auto_id="outlook_%s")
        self.user = user
        for name, model, label in (
            ("equipment", Equipment, _("Unit")),
            ("group", Group, _("Group")),
            ("location", Location, _("Location")),
        ):
            self.fields[name] = KeyField(model, user, label=label, blank=_("All"), required=False)

    @property
    def units(self) -> QuerySet[Equipment]:
        asked, units = self.cleaned_data, Equipment.visible_to(self.user)
        if asked["equipment"]:
            units = units.filter(pk=asked["equipment"].pk)
        if asked["group"]:
            units = units.filter(group=asked["group"])
        if asked["location"]:
            units = units.filter(location__in=Location.filtered_by(asked["location"].code))
        return units

    @property
    def is_slow(self) -> bool:
        return self.is_valid() and are_many_to_list(
            Equipment.objects.filter(group__in=self.units.values("group"))
        )

    def ranking(self) -> Ranking | None:
        if not self.is_valid():
            return None
        asked = self.cleaned_data
        return Ranking(self.units, asked["days"], asked["quantile"], asked["unknown"])


@needs(Ability.VIEW)
def likely_failures(request: SignedInRequest) -> HttpResponse:
    form = Outlook(request.GET, request.user)
    if form.is_slow and (answer := aside(request, kept=True)):
        return answer
    ranking: Any = form.ranking()
    context = {
        "title": _("Likely failures"),
        "filter_form": form,
        "is_filtered": any(request.GET.get(name) for name in form.fields),
        "asked": form.cleaned_data,
        "ranking": ranking,
        "page": Paginator(ranking or [], PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "calculations/residual/list.html", context)


def unit_panel(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    if request.user.role == Role.TECHNICIAN or unit.is_retired or not unit.group.streams.exists():
        return None
    query = {name: request.GET.get(name) for name in DEFAULTS}
    form = Outlook(query | {"equipment": unit.serial}, request.user)
    ranking = form.ranking()
    return {"form": form, "asked": form.cleaned_data, "prospects": ranking[:] if ranking else []}
