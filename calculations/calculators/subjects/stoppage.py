"""What stops what."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.engine.studies.stoppage.chance import stoppage
from calculations.engine.studies.stoppage.layout import layered_layout
from calculations.engine.studies.stoppage.network import Network
from cmms.api.inputs import Items, Strict

MAX_UNITS = 20_000
MAX_FEEDS = 50_000
MAX_TARGETS = 2_000


def _unit(**options: Any) -> serializers.CharField:
    return serializers.CharField(trim_whitespace=False, **options)


class StoppageInputs(Strict):
    rates = serializers.DictField(
        child=Number(min_value=0),
        allow_empty=False,
        label=_("Failure rates"),
        help_text=_("For each unit by name, in failures per unit of time."),
    )
    feeds = Items(
        child=Items(child=_unit(), min_length=2, max_length=2),
        max_length=MAX_FEEDS,
        default=list,
        label=_("Feeds"),
        help_text=_("Pairs of names: the first feeds the second."),
    )
    targets = Items(
        child=_unit(), allow_empty=False, max_length=MAX_TARGETS, label=_("Units that must not all stop")
    )
    time = Positive(label=_("Period"), help_text=_("In the unit of time of the rates."))
    losses = serializers.DictField(
        child=Number(min_value=0),
        default=dict,
        label=_("Losses"),
        help_text=_("For each unit by name, the money lost per hour while it stands. 0 if left out."),
    )
    failed_unit = _unit(required=False, label=_("List what stops with this unit"))
    seed = serializers.IntegerField(min_value=0, default=0, label=_("Seed of the simulation"))

    def validate_rates(self, rates: Data) -> Data:
        if len(rates) > MAX_UNITS:
            raise serializers.ValidationError(_("At most %(count)d units.") % {"count": MAX_UNITS})
        return rates

    def validate(self, attrs: Data) -> Data:
        named: dict[str, Iterable[str]] = {
            "feeds": (name for pair in attrs["feeds"] for name in pair),
            "targets": attrs["targets"],
            "losses": attrs["losses"],
            "failed_unit": [attrs["failed_unit"]] if "failed_unit" in attrs else [],
        }
        for field, names in named.items():
            if unknown := sorted(set(names) - attrs["rates"].keys()):
                message = _("These units have no failure rate: %(names)s.")
                raise serializers.ValidationError({field: message % {"names": ", ".join(unknown[:10])}})
        return attrs


def what_stops_what(inputs: Data) -> Data:
    names = list(inputs["rates"])
    number = {name: index for index, name in enumerate(names)}
    network = Network.of(len(names), ([number[name] for name in pair] for pair in inputs["feeds"]))
    targets = [number[name] for name in inputs["targets"]]
    found = stoppage(network, np.array([*inputs["rates"].values()]), targets, inputs["time"], inputs["seed"])
    layout = layered_layout(network)
    losses = np.array([inputs["losses"].get(name, 0.0) for name in names])
    columns = {
        "unit": names,
        "units_stopped": network.downstream_total(np.ones(len(names))).astype(int),
        "downstream_loss": network.downstream_total(losses),
        "layer": layout.layer,
        "position": layout.position,
    }
    result = {
        **vars(found),
        "single_points": [names[unit] for unit in found.single_points],
        "shared": [names[unit] for unit in found.shared],
        "units": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
    }
    if "failed_unit" in inputs:
        result["downstream"] = [names[unit] for unit in network.downstream(number[inputs["failed_unit"]])]
    return result


CALCULATORS = [
    Calculator(
        name="stoppage",
        title=_("What stops what"),
        summary=_("The chance that chosen units all stop, and the units that could stop them all alone."),
        inputs=StoppageInputs,
        compute=what_stops_what,
        example={
            "rates": {"bus": 0.1, "drive A": 0.4, "drive B": 0.4, "pump A": 0.9, "pump B": 1.1},
            "feeds": [["bus", "drive A"], ["bus", "drive B"], ["drive A", "pump A"], ["drive B", "pump B"]],
            "targets": ["pump A", "pump B"],
            "time": 0.02,
            "losses": {"pump A": 300, "pump B": 300},
            "failed_unit": "drive A",
        },
        outputs={
            "method": _("Method"),
            "probability": _("Chance that all stop, 0 to 1"),
            "low": _("Lower 95% bound of the simulation"),
            "high": _("Upper 95% bound of the simulation"),
            "runs": _("Simulated runs"),
            "first_order": _("First-order chance, valid while small"),
            "reserve": _("Reserve"),
            "single_points": _("Single points of failure"),
            "shared": _("Units that stop several of the chosen, but not all"),
            "units": _("Units"),
            "unit": _("Unit"),
            "units_stopped": _("Units it stops, itself included"),
            "downstream_loss": _("Downstream loss per hour"),
            "layer": _("Layer in the drawing"),
            "position": _("Position in the layer"),
            "downstream": _("Stops with the named unit"),
        },
    )
]
