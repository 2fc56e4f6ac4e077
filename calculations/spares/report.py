from typing import Any

from django import forms
from django.contrib import messages
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing
from calculations.reports.report import Report
from calculations.reports.scope import Scope, ScopeForm
from calculations.spares.demand import Need, Spares
from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.web.display import percent
from cmms.web.form_page import FormPage
from directories.parts.models import Part

SERVICE_LEVEL = 95.0


def _offer_url(need: Need) -> str:
    return reverse("spares-minimum", args=[need.part.pk], query={"minimum_level": f"{need.stock:.13g}"})


def _layout(offers: bool) -> Layout:
    def offer(need: Need) -> Any:
        if need.stock is None or need.stock == (minimum := need.part.minimum_level):
            return None
        # A forecast that lacks some failures is no ground for holding less.
        return None if need.is_partial and need.stock < (minimum or 0) else _("Set as minimum")

    columns = [
        Column("part", _("Part")),
        Column("unit", _("Unit"), read=lambda need: need.part.unit or _("pcs")),
        Column("planned", _("Planned work"), Shown.NUMBER),
        Column(
            "for_failures",
            _("Failures"),
            Shown.NUMBER,
            remark=lambda need: Remark(_("Incomplete"), "warning") if need.is_partial else None,
        ),
        Column("is_partial", _("Incomplete"), Shown.FLAG, on_page=False),
        Column("lead_time_days", _("Lead time, days"), Shown.COUNT, "part.lead_time_days"),
        Column("on_hand", _("In stock"), Shown.NUMBER, "part.on_hand"),
        Column("minimum_level", _("Minimum"), Shown.NUMBER, "part.minimum_level"),
        Column("stock_for_failures", _("Stock for failures"), Shown.NUMBER),
        Column("stock", _("Stock for both"), Shown.NUMBER),
    ]
    if offers:
        columns.append(Column("offer", _("Action"), read=offer, link=_offer_url))
    empty = _("List the parts that each element takes, under Parts, to see what the year will need.")
    return Layout("parts", _("Demand over 12 months, and stock"), columns, empty)


class SparesForm(ScopeForm):
    service_level = forms.FloatField(
        label=_("Service level, %"),
        required=False,
        min_value=50,
        max_value=99.99,
        widget=forms.NumberInput({"placeholder": f"{SERVICE_LEVEL:g}"}),
    )


class SparesForecast(Report):
    name = "spares"
    title = _("Spares")
    form = SparesForm
    tabs = "calculations/annual/tabs.html"
    layouts = (_layout(offers=False),)
    runs_engine = True

    def build(self, form: Any) -> Document:
        scope, level = form.scope, (form.cleaned_data["service_level"] or SERVICE_LEVEL) / 100
        spares, is_whole = Spares(scope), scope.units.count() == Scope().units.count()
        notes = [
            _(
                "The stock lasts through the worst lead time of the year with a chance of %(level)s. "
                "The stock for failures is enough if you order ahead for planned work."
            )
            % {"level": percent(level, 4)},
            *spares.outlook.notes(spares.used),
        ]
        warnings: list[Any] = list(spares.outlook.warnings)
        if not is_whole:
            warnings.append(_("The store serves the whole plant, and this is the demand of only some units."))
        on_page = form.data.get("format") is None and hasattr(form.data, "getlist")
        offers = is_whole and on_page and form.user.can(Ability.PLAN)
        parts = [Listing(_layout(offers), spares.needs(level))]
        return Document(self.title, str(scope), parts, notes, warnings)


class MinimumForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Part
        fields = ("minimum_level",)


class SetMinimum(FormPage):
    ability = Ability.PLAN

    def get_initial(self) -> dict[str, Any]:
        return {name: value for name, value in self.request.GET.items() if name == "minimum_level"}

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        part = get_object_or_404(Part, pk=self.kwargs["pk"])
        return MinimumForm(**self.get_form_kwargs(), instance=part, user=self.request.user)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        context = super().get_context_data(
            title=_("Set the minimum level"), cancel_url=reverse("spares"), **context
        )
        return context | {"lead": context["form"].instance}

    def perform(self, form: Any) -> str:
        form.instance.save()
        messages.success(self.request, _("Saved."))
        return reverse("spares")
