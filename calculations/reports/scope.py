"""Which units and days a report is about."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.models import Job
from cmms.accounts.models import User
from cmms.records.pickers import KeyField
from cmms.web.forms import DayInput, FromToForm
from directories.models import Element, Equipment, Group, Location
from directories.models.base import plausible_year
from directories.models.locations import locations_open_to, with_descendants


@dataclass(frozen=True)
class Scope:
    user: User | None = None
    location: Location | None = None
    group: Group | None = None
    equipment: Equipment | None = None

    def __str__(self) -> str:
        named = ", ".join(str(each) for each in (self.location, self.group, self.equipment) if each)
        return named or str(_("Whole plant") if locations_open_to(self.user) is None else _("Your locations"))

    @property
    def units(self) -> QuerySet[Equipment]:
        units = Equipment.visible_to(self.user)
        if self.location:
            units = units.filter(location__in=with_descendants([self.location.pk]))
        if self.group:
            units = units.filter(group=self.group)
        return units.filter(pk=self.equipment.pk) if self.equipment else units

    def jobs_among(self, jobs: QuerySet[Job]) -> list[Job]:
        """With their units and elements, which they share: a copy for each job would triple the memory."""
        units = self.units.in_bulk()
        elements = Element.objects.filter(group__in=self.units.values("group")).in_bulk()
        found = list(jobs.filter(equipment__in=self.units))
        for job in found:
            if job.equipment_id in units:
                job.equipment = units[job.equipment_id]
            if job.element_id in elements:
                job.element = elements[job.element_id]
        return found

    @property
    def query(self) -> dict[str, str]:
        """The filters that choose the same units in any list."""
        chosen = {"location": self.location, "group": self.group, "equipment": self.equipment}
        return {name: record.key for name, record in chosen.items() if record}


def url_with(route: str, query: Mapping[str, Any]) -> str:
    return f"{reverse(route)}?{urlencode(query)}"


def day_field(label: Any) -> forms.DateField:
    return forms.DateField(label=label, required=False, widget=DayInput, validators=[plausible_year])


class ScopeForm(forms.Form):
    def __init__(self, data: Mapping[str, Any], user: User | None) -> None:
        super().__init__(data)
        self.user = user
        for name, model, label in (
            ("location", Location, _("Location")),
            ("group", Group, _("Group")),
            ("equipment", Equipment, _("Unit")),
        ):
            self.fields[name] = KeyField(model, user, blank=_("All"), required=False, label=label)
        self.order_fields(["location", "group", "equipment"])

    @property
    def scope(self) -> Scope:
        return Scope(self.user, *(self.cleaned_data.get(name) for name in ("location", "group", "equipment")))

    def require_valid(self) -> None:
        """In a file, a misspelt filter would pass for a figure of the whole plant."""
        if unknown := [name for name in self.data if name not in self.fields]:
            raise ValidationError(_("This cannot be filtered by: %(names)s.") % {"names": ", ".join(unknown)})
        if not self.is_valid():
            raise ValidationError(self.errors.as_data())


class PeriodForm(ScopeForm, FromToForm):
    def __init__(self, data: Mapping[str, Any], user: User | None) -> None:
        super().__init__(data, user)
        self.fields.update({"from": day_field(_("From")), "to": day_field(_("To"))})

    @property
    def days(self) -> tuple[dt.date | None, dt.date | None]:
        return self.cleaned_data["from"], self.cleaned_data["to"]
