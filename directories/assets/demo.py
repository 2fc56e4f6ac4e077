"""Invented makers and models, warranties, and which units are parts of others."""

import datetime as dt

from django.utils import timezone

from directories.models import Equipment

ORDER = 45
MAKES = {
    "PUMP": ("Weirside Pumps", "WP 150-280"),
    "MOTOR": ("Dunmore Electric", "DE 315 M4"),
    "COMP": ("Aldercroft Air", "AS 75"),
    "FAN": ("Highmoor Fans", "HF 1250"),
    "BRK": ("Kestrel Switchgear", "KV 6-1250"),
    "TRAFO": ("Kestrel Switchgear", "KT 1600"),
    "FORK": ("Tarn Lift Trucks", "TL 25"),
}
# Days from today; every other warranty ran out two years after commissioning.
WARRANTIES = {"T-101": 540, "T-102": 410, "T-103": 35, "P-101": 200, "C-101": 300}
PARENTS = {"Q-101": "T-101", "Q-102": "T-101", "Q-103": "T-102", "Q-104": "T-102", "M-101": "P-101"}


def populate() -> None:
    today = timezone.localdate()
    units = {
        unit.serial: unit for unit in Equipment.objects.filter(group__code__in=MAKES).select_related("group")
    }
    for serial, unit in units.items():
        unit.maker, unit.model = MAKES[unit.group.code]
        unit.parent = units.get(PARENTS.get(serial, ""))
        if serial in WARRANTIES:
            unit.warranty_until = today + dt.timedelta(WARRANTIES[serial])
        elif unit.commissioned_on:
            unit.warranty_until = unit.commissioned_on + dt.timedelta(730)
        unit.save()
