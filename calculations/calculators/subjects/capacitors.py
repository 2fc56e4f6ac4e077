"""Contactor wear in a capacitor bank. It is advice only, and drives no device."""

from dataclasses import asdict

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.engine.studies.capacitors.comparison import compare
from calculations.engine.studies.capacitors.default_rules import DEFAULT_RULE_BASE
from calculations.engine.studies.capacitors.replay import Bank, Profile, Replay, Threshold
from calculations.engine.studies.capacitors.rules import INPUTS, OUTPUTS, BadRuleBase, Problem, RuleBase, Term
from calculations.engine.studies.capacitors.synthetic import synthetic_profile
from cmms.api.inputs import Items, Strict

MAX_SAMPLES = 20_160  # two weeks of minutes
MAX_TERMS = 32
MAX_RULES = 128
PROBLEMS = {
    Problem.UNKNOWN_VARIABLE: _('Row %(row)d: "%(variable)s" is not one of %(variables)s.'),
    Problem.REPEATED_TERM: _('Row %(row)d: %(variable)s already has a term "%(term)s".'),
    Problem.BAD_POINTS: _(
        'Row %(row)d: "%(term)s" needs four points, from lowest to highest. '
        "The first two or the last two may be empty."
    ),
    Problem.OPEN_OUTPUT: _("Row %(row)d: a term of %(variable)s needs all four points, and some width."),
    Problem.NEGATIVE_DELAY: _("Row %(row)d: a delay cannot be negative."),
    Problem.UNKNOWN_TERM: _('Row %(row)d: %(variable)s has no term "%(term)s".'),
    Problem.NO_CONDITION: _("Row %(row)d: the rule has no condition."),
    Problem.NO_OUTCOME: _("Row %(row)d: the rule names neither a direction nor a delay."),
    Problem.NO_RULES: _("There must be at least one rule."),
}


class TermInputs(Strict):
    variable = serializers.CharField(label=_("Variable"))
    name = serializers.CharField(label=_("Term"))
    points = Items(child=Number(allow_null=True), max_length=4, label=_("Points"))


class CapacitorInputs(Strict):
    reactive_load = Items(
        child=Number(),
        min_length=2,
        max_length=MAX_SAMPLES,
        label=_("Reactive load, kvar"),
        help_text=_("Before compensation, at even intervals."),
    )
    voltage = Items(
        child=Number(min_value=0.1, max_value=2),
        max_length=MAX_SAMPLES,
        required=False,
        label=_("Voltage, per unit"),
        help_text=_("As a share of nominal. 1 if left out."),
    )
    sample_minutes = Number(min_value=0.01, max_value=60, label=_("Minutes between samples"))
    steps = serializers.IntegerField(min_value=1, max_value=100, label=_("Steps in the bank"))
    step_kvar = Positive(label=_("Size of a step, kvar"))
    voltage_limit = Number(
        min_value=1,
        max_value=2,
        default=Bank.voltage_limit,
        label=_("Voltage limit, per unit"),
        help_text=_("The threshold controller sheds steps above it. The fuzzy one follows its own terms."),
    )
    rotation = serializers.BooleanField(default=True, label=_("The steps take turns"))
    rated_cycles = Positive(default=100_000.0, label=_("Rated cycles of a contactor"))
    used_cycles = Number(min_value=0, default=0.0, label=_("Cycles already used"))
    band = Number(
        min_value=0,
        required=False,
        label=_("Band of the threshold controller, steps"),
        help_text=_("Leave this and the delay empty to have them tuned."),
    )
    delay_minutes = Number(min_value=0, required=False, label=_("Delay of the threshold controller, minutes"))
    terms = Items(child=TermInputs(), max_length=MAX_TERMS, required=False, label=_("Terms"))
    rules = Items(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True, allow_null=True)),
        max_length=MAX_RULES,
        required=False,
        label=_("Rules"),
        help_text=_("The default terms and rules are this project's own, not those of Guliyev et al."),
    )

    def validate(self, attrs: Data) -> Data:
        load = np.array(attrs["reactive_load"])
        voltage = np.array(attrs.get("voltage", np.ones(len(load))))
        if len(voltage) != len(load):
            message = _("Has %(found)d values, but the reactive load has %(expected)d.")
            raise serializers.ValidationError(
                {"voltage": message % {"found": len(voltage), "expected": len(load)}}
            )
        if len(missing := {"band", "delay_minutes"} - attrs.keys()) == 1:
            raise serializers.ValidationError(
                {missing.pop(): _("Give both the band and the delay, or neither.")}
            )
        profile = Profile(load, voltage, attrs["sample_minutes"])
        return {**attrs, "profile": profile, "rule_base": _rule_base(attrs)}


def _rule_base(attrs: Data) -> RuleBase:
    terms = [Term(**term) for term in attrs["terms"]] if "terms" in attrs else DEFAULT_RULE_BASE.terms
    try:
        return RuleBase(terms, attrs.get("rules", DEFAULT_RULE_BASE.rules))
    except BadRuleBase as refusal:
        errors: Data = {}
        for fault in refusal.faults:
            details = {**asdict(fault), "variables": ", ".join(INPUTS + OUTPUTS)}
            errors.setdefault(fault.table, []).append(PROBLEMS[fault.problem] % details)
        raise serializers.ValidationError(errors) from refusal


def _wear(replay: Replay, inputs: Data) -> Data:
    days = replay.days_to_rated_cycles(inputs["rated_cycles"], inputs["used_cycles"])
    return {**vars(replay), "days_to_rated_cycles": days}


def capacitor_switching(inputs: Data) -> Data:
    bank = Bank(inputs["steps"], inputs["step_kvar"], inputs["voltage_limit"], inputs["rotation"])
    setting = Threshold(inputs["band"], inputs["delay_minutes"]) if "band" in inputs else None
    found = compare(inputs["profile"], bank, inputs["rule_base"], setting)
    return {
        "verdict": found.verdict,
        "days": inputs["profile"].days,
        "fuzzy": {**_wear(found.fuzzy, inputs), "silent_share": found.silent_share},
        "threshold": {**asdict(found.setting), **_wear(found.threshold, inputs)},
        "tried": [
            {
                **asdict(setting),
                "switchings_per_day": replay.switchings_per_day,
                "uncompensated_per_day": replay.uncompensated_per_day,
            }
            for setting, replay in found.tried.items()
        ],
    }


_EXAMPLE = synthetic_profile(days=1, sample_minutes=5, noise_kvar=30)
CALCULATORS = [
    Calculator(
        name="capacitor-switching",
        title=_("Capacitor bank wear"),
        summary=_("Fuzzy against threshold control on a recorded profile, and when the contactors wear out."),
        inputs=CapacitorInputs,
        compute=capacitor_switching,
        example={
            "reactive_load": _EXAMPLE.reactive_load.round().tolist(),
            "voltage": _EXAMPLE.voltage.round(3).tolist(),
            "sample_minutes": _EXAMPLE.sample_minutes,
            "steps": 8,
            "step_kvar": 50,
        },
        outputs={
            "verdict": _("Better controller"),
            "days": _("Length of the profile, days"),
            "fuzzy": _("Fuzzy controller"),
            "threshold": _("Threshold controller"),
            "tried": _("Threshold settings tried"),
            "band": _("Band, steps"),
            "delay_minutes": _("Delay, minutes"),
            "connected": _("Steps connected at each sample"),
            "switchings_per_day": _("Switchings per day"),
            "uncompensated_per_day": _("Uncompensated reactive energy, kvarh per day"),
            "overvoltage_hours": _("Hours connected above the voltage limit"),
            "cycles_per_day": _("Cycles per day of the busiest contactor"),
            "days_to_rated_cycles": _("Days until its rated cycles"),
            "silent_share": _("Share of samples on which no rule applied, 0 to 1"),
        },
    )
]
