"""Dates and costs that nobody entered."""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.health.findings import Change, Check, Edit, Finding, Options, about_card
from calculations.health.survey import Survey
from calculations.refit.log import DEPTHS
from cmms.web.forms import DayInput
from directories.models.base import plausible_year, positive


class DateOptions(Options):
    observed_from = forms.DateField(
        label=_("Observed from"),
        required=False,
        widget=DayInput,
        validators=[plausible_year],
        help_text=_("With both left empty, the day of the group's first card."),
    )
    commissioned_on = forms.DateField(
        label=_("Commissioned on"), required=False, widget=DayInput, validators=[plausible_year]
    )


class UnitDates(Check):
    name = "no-dates"
    title = _("Units with no starting date")
    harm = _(
        "Such a unit is observed only from its first card. The good time before is lost, and a unit that "
        "never failed does not count at all, so lives come out too short."
    )
    remedy = _("Sets the day from which these units are observed, or on which they were commissioned.")
    reason = _("Given a starting date in bulk.")
    options = DateOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for units in survey.groups.values():
            firsts = [cards[0].started_at for unit in units if (cards := survey.cards_of(unit))]
            log_begins = timezone.localdate(min(firsts)) if firsts else None
            for unit in units:
                if not (unit.commissioned_on or unit.observed_from):
                    yield Finding(str(unit.pk), unit, survey.cards_of(unit)[:1], log_begins)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        unit = survey.units[finding.subject.pk]
        dates = {name: day for name, day in options.items() if day} or {"observed_from": finding.evidence}
        if None in dates.values():
            return Change(finding, refusal=_("Its group has no cards. Enter a date."))
        limits = [timezone.localdate(card.started_at) for card in finding.cards]
        if max(dates.values()) > min([*limits, unit.retired_on or dt.date.max, timezone.localdate()]):
            return Change(finding, refusal=_("The date is after its first card, its retirement or today."))
        if unit.released_on and min(dates.values()) < unit.released_on:
            return Change(finding, refusal=_("The date is before the unit was made."))
        return Change(finding, [Edit(unit, dates)])


class HourOptions(Options):
    hours = forms.FloatField(label=_("Hours down"), max_value=10_000, validators=[positive])


class Finishes(Check):
    name = "no-finish"
    title = _("Failures with no finishing time")
    harm = _("Their downtime counts as running time, and the length of a repair has to be assumed.")
    remedy = _(
        "Gives these cards your estimate of the hours down. A typical figure is better entered once, under "
        "Repair costs, which also clears them from this list."
    )
    reason = _("The finishing time is a planner's estimate.")
    options = HourOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for unit, card in survey.settled_cards():
            if card.is_failure and card.completed and not card.finished_at:
                row = survey.cost_row_of(unit, card)
                if not (row and row.failure_hours):
                    yield about_card(unit, card)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        card = finding.cards[0]
        finish = card.started_at + dt.timedelta(hours=options["hours"])
        if finish > survey.now:
            return Change(finding, refusal=_("It would finish in the future."))
        return Change(finding, [Edit(card, {"finished_at": finish})])


class CostOptions(Options):
    cost = forms.DecimalField(label=_("Cost of each"), max_digits=15, decimal_places=2, validators=[positive])


class Costs(Check):
    name = "no-cost"
    title = _("Cards with no cost")
    harm = _(
        "The best interval turns on what a failure costs against planned work. These cards are left out of "
        "that average, and with no costs at all the ratio is assumed."
    )
    remedy = _(
        "Gives these cards your estimate. A typical figure is better entered once, under Repair costs, which "
        "also clears them from this list."
    )
    reason = _("The cost is a planner's estimate.")
    options = CostOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for unit, card in survey.settled_cards():
            if card.completed and not card.cost and survey.work_of(card) in DEPTHS:
                row = survey.cost_row_of(unit, card)
                if not (row and (row.failure_cost if card.is_failure else row.planned_cost)):
                    yield about_card(unit, card)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        card = finding.cards[0]
        values = {"cost": options["cost"]} | ({"cost_is_rolled_up": False} if card.cost_is_rolled_up else {})
        return Change(finding, [Edit(card, values)])
