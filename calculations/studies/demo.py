"""A saved study of each kind, on synthetic data. None is applied: that is left to the visitor."""

import datetime as dt
from typing import Any

import numpy as np
from django.utils import timezone

from calculations.engine.studies.capacitors.synthetic import synthetic_profile
from calculations.engine.studies.step_stress.model import Design, Removals, StepStressModel, simulate_test
from calculations.studies.actions import as_file, run_study, settings_from
from directories.models import Cost, Element, Equipment, Group, Location

# Fuel in tonnes per MWh, and exhaust temperature in °C.
GENERATORS = {"DG-101": (0.205, 412), "DG-102": (0.228, 455), "DG-103": (0.222, 444)}


def populate() -> None:
    new = {"commissioned_on": timezone.localdate() - dt.timedelta(60)}
    places = Location.objects.in_bulk(field_name="code")
    generators = Group.objects.create(code="POWER", name="Power house generators")
    for serial in GENERATORS:
        Equipment.objects.create(
            serial=serial, name="Generator", group=generators, location=places["UTIL"], **new
        )
    banks = Group.objects.create(code="CAP", name="Capacitor banks")
    Equipment.objects.create(
        serial="K-101", name="Capacitor bank", group=banks, location=places["SUB"], **new
    )
    Element.objects.create(group=banks, code="contactors", name="Contactors")
    fan = Element.objects.create(group=banks, code="cooling-fan", name="Cooling fan")
    Cost.objects.create(group=banks, element=fan, work="repair", planned_cost=150, failure_cost=1800)


def after_plan() -> None:
    def study(kind: str, name: str, rows: list[dict[str, Any]], **inputs: Any) -> None:
        run_study(kind, f"{name} (synthetic)", settings_from(kind, inputs, None), as_file(rows))

    losses = [{"unit": "C-101", "loss_per_hour": 120}, {"unit": "F-107", "loss_per_hour": 60}]
    study(
        "stoppage", "Feed pumps and their supply", losses, targets=["P-111", "P-112"], days=7, joint_loss=900
    )

    measured = [
        {"unit": serial, "fuel_rate": fuel, "lower: fuel per MWh": fuel, "lower: exhaust °C": exhaust}
        for serial, (fuel, exhaust) in GENERATORS.items()
    ]
    day = {"load": [2.4, 2.6, 3.8, 3.9, 3.6, 2.8], "min_load": 0.6, "rated_load": 2, "fuel_price": 950}
    study("load-sharing", "Generators on a working day", measured, use_log=False, **day)

    design = Design(60, 45, Removals.BINOMIAL, 0.05)
    test = simulate_test(StepStressModel(3, 9000, 5), design, 9500, np.random.default_rng(8))
    events = [
        {"time": round(time), "failed": True, "removed": removed}
        for time, removed in zip(test.times.tolist(), test.removed.tolist(), strict=True)
    ]
    study(
        "life-test",
        "Maker's test of cooling fans",
        events,
        group="CAP",
        element="cooling-fan",
        change_time=9500,
    )

    profile = synthetic_profile(days=1, sample_minutes=5, noise_kvar=30)
    samples = [
        {"reactive_load": round(load), "voltage": round(voltage, 3)}
        for load, voltage in zip(profile.reactive_load.tolist(), profile.voltage.tolist(), strict=True)
    ]
    bank = {"equipment": "K-101", "element": "contactors", "steps": 8, "step_kvar": 50, "rotation": False}
    study("capacitor-bank", "Contactors of K-101", samples, sample_minutes=5, used_cycles=99_000, **bank)
