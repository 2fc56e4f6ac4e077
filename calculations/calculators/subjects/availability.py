"""Availability of a unit that may be degraded before it fails."""

from dataclasses import fields

from django.utils.translation import gettext_lazy as _

from calculations.calculators.inputs import Number
from calculations.calculators.registry import Calculator, Data
from calculations.engine.availability import (
    Rates,
    State,
    mean_time_to_failure,
    state_probabilities,
    steady_state,
)
from cmms.api.inputs import Strict


class MarkovInputs(Strict):
    normal_to_failed = Number(
        min_value=0, label=_("Failure rate when normal"), help_text=_("All rates are per unit of time.")
    )
    failed_to_normal = Number(min_value=0, label=_("Repair rate"))
    normal_to_degraded = Number(
        min_value=0, default=0.0, label=_("Rate of degrading"), help_text=_("0 gives two states.")
    )
    degraded_to_failed = Number(min_value=0, default=0.0, label=_("Failure rate when degraded"))
    degraded_to_normal = Number(min_value=0, default=0.0, label=_("Maintenance rate when degraded"))
    time = Number(min_value=0, default=0.0, label=_("Time since the unit was known to be normal"))


def markov(inputs: Data) -> Data:
    rates = Rates(**{field.name: inputs[field.name] for field in fields(Rates)})
    steady, at_time = steady_state(rates), state_probabilities(rates, inputs["time"])
    return {
        "steady": steady,
        "at_time": at_time,
        "availability": 1 - steady[State.FAILED],
        "availability_at_time": 1 - at_time[State.FAILED],
        "mean_time_to_failure": mean_time_to_failure(rates),
    }


CALCULATORS = [
    Calculator(
        name="markov-availability",
        title=_("Availability with a degraded state"),
        summary=_("How a unit's time divides between normal, degraded and failed, from the rates of change."),
        inputs=MarkovInputs,
        compute=markov,
        example={
            "normal_to_failed": 0.001,
            "failed_to_normal": 0.25,
            "normal_to_degraded": 0.01,
            "degraded_to_failed": 0.03,
            "degraded_to_normal": 0.1,
            "time": 30,
        },
        outputs={
            "steady": _("Long-run shares of time: normal, degraded, failed"),
            "at_time": _("Chances at the given time: normal, degraded, failed"),
            "availability": _("Long-run availability, 0 to 1"),
            "availability_at_time": _("Availability at the given time, 0 to 1"),
            "mean_time_to_failure": _("Mean time to failure, in the time unit of the rates"),
        },
    )
]
