"""What the synthetic mill has, and the true laws by which it fails. Lives are in days, money in euros."""

from dataclasses import dataclass, field
from typing import Any

LOCATIONS = [
    ("MILL", "Riverside mill (synthetic)", "site", None),
    ("PULP", "Pulp shop", "shop", "MILL"),
    ("PAPER", "Paper shop", "shop", "MILL"),
    ("PM1", "Paper machine 1", "line", "PAPER"),
    ("PM2", "Paper machine 2", "line", "PAPER"),
    ("UTIL", "Utilities", "shop", "MILL"),
    ("SUB", "Substation", "shop", "MILL"),
]
FAILURE_GROUPS = {
    "Fouling and lubrication": "maintenance",
    "Wear": "repair",
    "Ageing": "overhaul",
    "Outside causes": "none",
}
_FAILURE_GROUP_OF = {work: name for name, work in FAILURE_GROUPS.items()}
ACCIDENTS = ["Hit by a forklift", "Flooded by a burst pipe", "Operating error"]


@dataclass(frozen=True)
class Mode:
    """One way of failing, and how the mill has dealt with it so far."""

    element: str | None
    work: str
    failure: str
    symptom: str
    shape: float
    scale: float
    interval: int | None
    planned: tuple[int, float]  # cost and hours
    failed: tuple[int, float]
    row: dict[str, Any] | None = field(default_factory=dict)  # more for its cost row; None for no row

    @property
    def failure_group(self) -> str:
        return _FAILURE_GROUP_OF[self.work]


@dataclass(frozen=True)
class Fleet:
    code: str
    name: str
    prefix: str
    units: list[tuple[str, str, int]]  # name, location, how many
    criticality: str
    years: tuple[float, float]  # since commissioning
    modes: list[Mode]


# fmt: off
FLEETS = [
    Fleet("PUMP", "Centrifugal pumps", "P", [
        ("Stock pump", "PULP", 5), ("Fan pump", "PM1", 2),
        ("White water pump", "PM2", 3), ("Feed pump", "UTIL", 2),
    ], "high", (6, 14), [
        Mode("Mechanical seal", "repair", "Seal leak", "Leaking at the shaft",
             2.8, 520, 540, (650, 4), (5200, 12)),
        Mode("Bearings", "maintenance", "Bearing overheated", "Hot and noisy at the drive end",
             2.2, 620, 120, (140, 1), (1500, 8)),
        Mode(None, "overhaul", "Casing and impeller erosion", "Cannot hold pressure",
             2.6, 1300, 1460, (4200, 24), (6500, 20)),
    ]),
    Fleet("MOTOR", "Induction motors", "M", [
        ("Refiner motor", "PULP", 4), ("Dryer drive", "PM1", 5), ("Press drive", "PM2", 5),
    ], "high", (5, 16), [
        Mode("Bearings", "repair", "Bearing worn", "Vibration alarm",
             3.0, 1500, 450, (900, 5), (4200, 14)),
        Mode("Drive electronics", "repair", "Inverter fault", "Tripped on overcurrent",
             0.85, 1100, 900, (1400, 2), (2300, 4)),
        Mode("Stator winding", "overhaul", "Insulation breakdown", "Earth fault trip",
             3.2, 4600, 2900, (5200, 40), (24000, 72), {"prior_mean_life": 4000, "prior_wear_out": "clear"}),
    ]),
    Fleet("COMP", "Screw compressors", "C", [("Air compressor", "UTIL", 4)], "critical", (7, 10), [
        Mode("Oil separator", "maintenance", "Separator clogged", "Oil carried into the air line",
             3.5, 260, 240, (380, 2), (3100, 14), {"strategy": "readiness"}),
        Mode("Air end", "overhaul", "Rotor contact", "Seized on start",
             3.0, 5200, 1825, (9500, 30), (38000, 120)),
    ]),
    Fleet("FAN", "Exhaust fans", "F", [
        ("Hood fan", "PM1", 3), ("Hood fan", "PM2", 3), ("Boiler fan", "UTIL", 2),
    ], "medium", (6, 12), [
        Mode("V-belts", "repair", "Belt broken", "No airflow, motor running",
             3.4, 400, 365, (160, 1.5), (1400, 4)),
        Mode("Vibration sensor", "repair", "Sensor fault", "Reading stuck at zero",
             0.9, 900, None, (220, 1), (260, 1), None),
    ]),
    Fleet("BRK", "6 kV circuit breakers", "Q", [("Feeder breaker", "SUB", 10)], "critical", (9, 20), [
        Mode("Operating mechanism", "maintenance", "Mechanism stuck", "Did not close on command",
             2.4, 2300, 365, (450, 3), (2600, 8), {"max_interval": 365}),
        Mode("Trip coil", "repair", "Coil burnt", "Trip circuit alarm",
             0.8, 3200, 1460, (300, 1), (480, 2), {"max_interval": 1460}),
    ]),
    Fleet("TRAFO", "Power transformers", "T", [("Transformer 6/0.4 kV", "SUB", 3)], "critical", (3, 4), [
        Mode("Tap changer", "overhaul", "Contacts burnt", "Gas relay alarm",
             3.0, 9000, 1825, (6800, 16), (45000, 96)),
        Mode("Breather", "maintenance", "Moisture in the oil", "Oil sample out of limits",
             2.5, 2400, 180, (120, 1), (2900, 10)),
    ]),
]
# fmt: on
