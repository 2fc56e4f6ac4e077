"""Sheets of QR labels, as PDF."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.aside.asking import aside
from cmms.printing.document import compile_pdf
from cmms.records.exports import download
from cmms.records.pickers import KeyField
from directories.assets.size import are_many
from directories.models import Equipment, Group, Location
from directories.models.locations import with_descendants
from repaircards.labels.codes import full_address, qr_svg

TEMPLATE = Path(__file__).with_name("sheet.typ")


@dataclass(frozen=True)
class Layout:
    """Centred on A4; sizes in millimetres."""

    columns: int
    rows: int
    width: float
    height: float
    font_size: float


MANY_LABELS, MOST_LABELS = 200, 5000
LAYOUTS = {"small": Layout(3, 8, 70, 37, 8), "large": Layout(2, 4, 105, 74, 12)}


class SheetForm(forms.Form):
    size = forms.ChoiceField(
        label=_("Size"),
        choices=[
            ("small", _("70 × 37 mm, 24 on an A4 sheet")),
            ("large", _("105 × 74 mm, 8 on an A4 sheet")),
        ],
        required=False,
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        narrowing = {
            "location": (Location, _("Location")),
            "group": (Group, _("Group")),
            "equipment": (Equipment, _("Unit")),
        }
        self.fields = {
            name: KeyField(model, user, blank=_("All"), required=False, label=label)
            for name, (model, label) in narrowing.items()
        } | self.fields

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.units().exists():
            raise ValidationError(_("No unit in service matches."))
        if not self.errors and are_many(self.units(), MOST_LABELS):
            message = _("One file holds at most %(most)d labels. Choose a location or a group.")
            raise ValidationError(message % {"most": MOST_LABELS})
        return self.cleaned_data

    def units(self) -> QuerySet[Equipment]:
        chosen = self.cleaned_data
        units = Equipment.visible_to(self.user).exclude(retired_on__lte=timezone.localdate())
        if chosen["location"]:
            units = units.filter(location__in=with_descendants([chosen["location"].pk]))
        if chosen["group"]:
            units = units.filter(group=chosen["group"])
        return units.filter(pk=chosen["equipment"].pk) if chosen["equipment"] else units


def sheet_file(request: HttpRequest, form: SheetForm) -> HttpResponse:
    if are_many(form.units(), MANY_LABELS) and (answer := aside(request)):
        return answer
    labels = []
    for unit in form.units():
        address = full_address(request, reverse("scan", args=[unit.pk]))
        name = Truncator(unit.name).chars(40)
        labels.append({"serial": unit.serial, "name": name, "address": address, "code": qr_svg(address)})
    sheet = {"title": _("QR labels"), "prompt": _("Scan to report a problem"), "labels": labels}
    layout = LAYOUTS[form.cleaned_data["size"] or "small"]
    return download(compile_pdf(TEMPLATE, sheet | asdict(layout)), "labels", "pdf")
