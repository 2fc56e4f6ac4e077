"""Units that fail and are repaired many times: trend, and how much a repair restores."""

from dataclasses import asdict

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Positive, rows
from calculations.calculators.registry import Calculator, Data
from calculations.calculators.subjects.intervals import COST_OUTPUTS, decision_of
from calculations.engine.imperfect.fitting import fit_virtual_age
from calculations.engine.imperfect.model import Chains, Kijima
from calculations.engine.imperfect.planning import best_interval, time_to_renewal
from calculations.engine.lives import Lives
from calculations.engine.recurrence import Histories, laplace_test, mean_cumulative
from calculations.engine.strategies import Policy, Strategy
from cmms.api.inputs import Items, Strict

MAX_EVENTS = 20_000
EXAMPLE_HISTORIES = [
    {"failures": [410, 690, 905, 1080, 1190], "end": 1300},
    {"failures": [530, 760, 1010, 1150], "end": 1250},
    {"failures": [350, 720, 880, 1120, 1260, 1345], "end": 1400},
]


class HistoryInputs(Strict):
    failures = rows(
        Positive(), label=_("Times of failure"), help_text=_("Counted from when the unit was new.")
    )
    end = Positive(label=_("End of the record"))

    def validate(self, attrs: Data) -> Data:
        if max(attrs["failures"], default=0) > attrs["end"]:
            raise serializers.ValidationError({"end": _("Must not be before the last failure.")})
        return attrs


class HistoriesInputs(Strict):
    histories = Items(
        child=HistoryInputs(),
        allow_empty=False,
        max_length=MAX_EVENTS,
        label=_("Histories, one for each unit"),
    )

    def validate_histories(self, histories: list[Data]) -> list[Data]:
        if sum(len(history["failures"]) + 1 for history in histories) > MAX_EVENTS:
            message = _("Give at most %(count)d units and failures together.") % {"count": MAX_EVENTS}
            raise serializers.ValidationError(message)
        return histories


class VirtualAgeInputs(HistoriesInputs):
    model = serializers.ChoiceField(
        [(Kijima.ONE.value, _("Kijima I")), (Kijima.TWO.value, _("Kijima II"))],
        default=Kijima.ONE.value,
        label=_("Model"),
        help_text=_("A repair undoes part of the ageing since the last repair (I), or of all ageing (II)."),
    )
    planned_cost = Positive(
        required=False, label=_("Cost of a renewal"), help_text=_("Give both costs for a plan.")
    )
    failure_cost = Positive(required=False, label=_("Cost of a failure"))

    def validate(self, attrs: Data) -> Data:
        if len(missing := {"planned_cost", "failure_cost"} - set(attrs)) == 1:
            raise serializers.ValidationError({missing.pop(): _("Give both costs, or neither.")})
        return attrs


def chains_of(histories: list[Data]) -> Chains:
    """Failures of one unit at one instant count once."""
    units = []
    for history in histories:
        exits = np.unique([*history["failures"], history["end"]])
        units.append(Lives.of(exits, np.isin(exits, history["failures"]), np.append(0, exits[:-1])))
    lives = Lives.joined(units)
    return Chains.of(lives, lives.spread(np.arange(len(lives))))


def virtual_age_fit(inputs: Data) -> Data:
    chains = chains_of(inputs["histories"])
    fit = fit_virtual_age(chains, Kijima(inputs["model"]))
    given = sum(len(history["failures"]) for history in inputs["histories"])
    result = {"status": fit.status, "failures": fit.failures, "ties_merged": given - int(fit.failures)}
    if (model := fit.model) is None:
        return result | dict.fromkeys(("shape", "scale", "restoration", "loglik"))
    ages = chains.present(model)
    result |= {
        **model.law.parameters(),
        "restoration": model.restoration,
        "restoration_interval": fit.restoration_interval,
        "loglik": fit.loglik,
        "minimal_loglik": fit.minimal_loglik,
        "renewal_loglik": fit.renewal_loglik,
        "virtual_ages": ages.present,
    }
    if "planned_cost" not in inputs:
        return result
    best = best_interval(model, Policy(Strategy.MINIMAL, inputs["planned_cost"], inputs["failure_cost"]))
    due = None if best.interval is None else time_to_renewal(model, ages, best.interval)
    return {**result, **decision_of(best), "cost_rate": best.loss, "time_to_renewal": due}


def failure_trend(inputs: Data) -> Data:
    failures = [history["failures"] for history in inputs["histories"]]
    unit = np.repeat(np.arange(len(failures)), [len(times) for times in failures])
    ends = np.array([history["end"] for history in inputs["histories"]])
    histories = Histories(unit, np.concatenate(failures), np.ones(len(unit)), ends)
    trend = laplace_test(histories)
    return {
        **{name: getattr(trend, name, None) for name in ("score", "p_value", "direction")},
        "mean_cumulative": asdict(mean_cumulative(histories)),
    }


CALCULATORS = [
    Calculator(
        name="virtual-age-fit",
        title=_("How much a repair restores"),
        summary=_(
            "Fits Kijima's virtual age to histories of repairs and, given costs, plans renewals by it."
        ),
        inputs=VirtualAgeInputs,
        compute=virtual_age_fit,
        example={
            "histories": EXAMPLE_HISTORIES,
            "model": "kijima1",
            "planned_cost": 4000,
            "failure_cost": 900,
        },
        outputs={
            **COST_OUTPUTS,
            "status": _("Status"),
            "failures": _("Failures"),
            "ties_merged": _("Failures not counted, being at the same instant as another"),
            "shape": _("Shape"),
            "scale": _("Scale"),
            "restoration": _("Restoration, from 0 (as bad as old) to 1 (as good as new)"),
            "restoration_interval": _("90% interval of the restoration"),
            "loglik": _("Log-likelihood"),
            "minimal_loglik": _("Log-likelihood if repairs restore nothing"),
            "renewal_loglik": _("Log-likelihood if repairs restore everything"),
            "virtual_ages": _("Virtual age of each unit at the end of its record"),
            "time_to_renewal": _("Time from then to each unit's renewal"),
        },
    ),
    Calculator(
        name="failure-trend",
        title=_("Trend in failures"),
        summary=_("Laplace's test of whether failures come faster with time, and the mean count per unit."),
        inputs=HistoriesInputs,
        compute=failure_trend,
        example={"histories": EXAMPLE_HISTORIES},
        outputs={
            "score": _("Laplace score (needs 5 failures; positive when they come faster)"),
            "p_value": _("Its p-value"),
            "direction": _("Trend"),
            "mean_cumulative": _("Mean cumulative function"),
            "times": _("Times of failure"),
            "at_risk": _("Units observed"),
            "mean": _("Mean failures per unit"),
            "lower": _("Lower end of the 90% band"),
            "upper": _("Upper end of the 90% band"),
        },
    ),
]
