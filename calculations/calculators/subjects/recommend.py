"""The default decision for a plant given as bare samples."""

from collections.abc import Iterator
from dataclasses import asdict

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.allowance import check_time
from calculations.calculators.inputs import Number, Positive, SampleInputs
from calculations.calculators.registry import Calculator, Data
from calculations.engine.decision import (
    Advice,
    EngineerPrior,
    Question,
    Sureness,
    WearOut,
    decide,
    learn_shape_prior,
    shape_evidence,
)
from calculations.engine.laws import LAWS
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy
from cmms.api.inputs import Items, Strict

MAX_STREAMS = 20_000
MAX_SLOW_LIVES = 5000  # only the Weibull likelihood has a short cut
STREAMS_AT_ONCE = 48


class StreamInputs(SampleInputs):
    planned_cost = Positive(label=_("Cost of planned work"), help_text=_("For readiness, its downtime."))
    failure_cost = Positive(label=_("Cost of a failure"), help_text=_("For readiness, its downtime."))
    strategy = serializers.ChoiceField([each.value for each in Strategy], default="age", label=_("Strategy"))
    mission_time = Number(min_value=0, default=0.0, label=_("Mission time"), help_text=_("For readiness."))
    current_interval = Positive(required=False, allow_null=True, label=_("Current interval"))
    risk_cap = Number(
        min_value=1e-9, max_value=0.999, required=False, label=_("Highest chance of a failure per interval")
    )
    law = serializers.ChoiceField(list(LAWS), default="weibull", label=_("Law"))
    mean_life = Positive(required=False, label=_("Engineer's estimate of the mean life"))
    wear_out = serializers.ChoiceField(
        [each.value for each in WearOut], required=False, label=_("Engineer's estimate of wear-out")
    )
    sureness = serializers.ChoiceField(
        [each.value for each in Sureness], default="fairly_sure", label=_("How sure the engineer is")
    )

    def validate(self, attrs: Data) -> Data:
        if attrs["law"] != "weibull" and len(attrs["times"]) > MAX_SLOW_LIVES:
            message = _("With this law a stream may have %(most)d rows. Group like lives with counts.")
            raise serializers.ValidationError({"times": message % {"most": MAX_SLOW_LIVES}})
        return super().validate(attrs)


class PlantInputs(Strict):
    streams = Items(
        child=StreamInputs(), max_length=MAX_STREAMS, label=_("Streams"), help_text=_("Taken as one plant.")
    )


def _question(stream: Data) -> Question:
    strategy = Strategy(stream["strategy"])
    return Question(
        Policy(strategy, stream["planned_cost"], stream["failure_cost"], stream["mission_time"]),
        current=stream.get("current_interval"),
        prior=EngineerPrior(stream.get("mean_life"), stream.get("wear_out"), sureness=stream["sureness"]),
        risk_cap=stream.get("risk_cap"),
        family=stream["law"],
    )


STREAM_OUTPUTS = {
    "decision": _("Decision"),
    "interval": _("Recommended interval, in the unit of the ages"),
    "basis": _("Based on"),
    "confidence": _("Confidence"),
    "near_best_low": _("Shortest interval within 2 percent of the best cost"),
    "near_best_high": _("Longest interval within 2 percent of the best cost"),
    "loss": _("Expected cost per unit of time, or shortfall in readiness"),
    "loss_at_current": _("The same at the current interval"),
    "failure_probability": _("Chance of a failure within the interval"),
    "risk_capped": _("Set by the cap on risk"),
    "early_failures": _("Failures left out, being too soon after a renewal to be wear"),
    "mean_life": _("Mean life, in the unit of the ages"),
    "b10": _("Age by which one in ten has failed"),
    "best_interval": _("Best interval with perfect knowledge"),
    "saving": _("Saving per unit of time against the current interval"),
}


def _answer(advice: Advice) -> Data:
    fields = asdict(advice)
    return {name: fields[name] for name in STREAM_OUTPUTS}


def _portions(streams: list[Data]) -> Iterator[list[Data]]:
    """What is decided between two looks at the clock."""
    portion: list[Data] = []
    for stream in streams:
        lives = sum(len(each["times"]) for each in (*portion, stream))
        if portion and (len(portion) == STREAMS_AT_ONCE or lives > MAX_SLOW_LIVES):
            yield portion
            portion = []
        portion.append(stream)
    if portion:
        yield portion


def recommend(inputs: Data) -> Data:
    streams = inputs["streams"]
    lives = Lives.joined([stream["lives"] for stream in streams])
    prior = learn_shape_prior(shape_evidence(lives))
    advice = []
    for some in _portions(streams):
        check_time()
        advice += decide(Lives.joined([each["lives"] for each in some]), list(map(_question, some)), prior)
    return {
        "streams": [_answer(each) for each in advice],
        "shape_median": prior.median,
        "shape_log_spread": prior.log_spread,
    }


CALCULATORS = [
    Calculator(
        name="recommend",
        title=_("Recommend intervals from few failures"),
        summary=_("The decision that the schedule uses, before limits. Streams learn from each other."),
        inputs=PlantInputs,
        compute=recommend,
        example={
            "streams": [
                {
                    "times": [210, 340, 415, 560, 600, 720, 720],
                    "events": [1, 1, 0, 1, 1, 0, 0],
                    "planned_cost": 400,
                    "failure_cost": 3000,
                    "current_interval": 720,
                }
            ]
        },
        outputs={
            "streams": _("Streams"),
            **STREAM_OUTPUTS,
            "low": _("Lower end of the 90 percent interval"),
            "median": _("Median"),
            "high": _("Upper end of the 90 percent interval"),
            "shape_median": _("Usual Weibull shape in this plant"),
            "shape_log_spread": _("Spread of the log of the shape"),
        },
    )
]
