"""The synthetic mill's spare parts."""

from decimal import Decimal
from typing import Any

from directories.models import Element, Group
from directories.parts.models import ElementPart, Part

ORDER = 20

# Code, name, unit, unit cost, minimum, lot, supplier, lead time; then group, element, quantity per job.
# fmt: off
PARTS: list[tuple[Any, Any]] = [
    (("SEAL-45", "Cartridge seal 45 mm", "", "410", 3, 2, "Northbank Seals", 21),
     [("PUMP", "mechanical-seal", 1), ("PUMP", None, 1)]),
    (("GASKET-P", "Casing gasket", "", "18.50", 6, 10, "Northbank Seals", 7),
     [("PUMP", "mechanical-seal", 1), ("PUMP", None, 2)]),
    (("IMP-280", "Impeller 280 mm", "", "1850", 1, None, "Weirside Pumps", 60), [("PUMP", None, 1)]),
    (("GREASE-2", "Lithium grease", "kg", "14.20", 5, 5, "Harbour Industrial", 3),
     [("PUMP", "bearings", 0.25), ("MOTOR", "bearings", 0.4), ("BRK", "operating-mechanism", 0.1)]),
    (("BRG-6316", "Ball bearing 6316", "", "236", 4, 2, "Harbour Industrial", 10),
     [("MOTOR", "bearings", 2)]),
    (("BELT-SPB", "V-belt SPB 2500", "", "27.40", 6, 6, "Harbour Industrial", 5), [("FAN", "v-belts", 3)]),
    (("SEP-75", "Oil separator cartridge", "", "195", 2, None, "Aldercroft Air", 14),
     [("COMP", "oil-separator", 1)]),
    (("OIL-46", "Compressor oil", "l", "8.90", 40, 20, "Aldercroft Air", 5), [("COMP", "oil-separator", 12)]),
    (("COIL-220", "Trip coil 220 V", "", "168", 2, None, "Kestrel Switchgear", 35),
     [("BRK", "trip-coil", 1)]),
    (("GEL", "Silica gel", "kg", "11", 4, 2, "Kestrel Switchgear", 7), [("TRAFO", "breather", 1.5)]),
]
# fmt: on


def populate() -> None:
    for (code, name, unit, cost, minimum, lot, supplier, days), uses in PARTS:
        part = Part.objects.create(
            code=code,
            name=name,
            unit=unit,
            unit_cost=Decimal(cost),
            minimum_level=minimum,
            order_quantity=lot,
            supplier=supplier,
            lead_time_days=days,
        )
        for group_code, element_code, quantity in uses:
            group = Group.objects.get(code=group_code)
            element = Element.objects.get(group=group, code=element_code) if element_code else None
            ElementPart.objects.create(group=group, element=element, part=part, quantity=quantity)
