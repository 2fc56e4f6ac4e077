"""A stream and its evidence in the API."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.engine.imperfect.advising import verdict_on
from calculations.engine.imperfect.fitting import VirtualAgeFit
from calculations.streams.evidence import Evidence
from calculations.streams.upkeep import Upkeep
from cmms.api.serializers import RecordSerializer
from directories.models import Equipment


class WeibullFit(serializers.Serializer):
    shape = serializers.FloatField()
    scale = serializers.FloatField()
    loglik = serializers.FloatField()


class StreamEstimate(serializers.Serializer):
    """A median within its 90% interval. Null is infinite: for an interval, run to failure."""

    low = serializers.FloatField(allow_null=True)
    median = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)


class StreamEstimates(serializers.Serializer):
    parameters = serializers.DictField(child=StreamEstimate())
    mean_life = StreamEstimate()
    b10 = StreamEstimate()
    best_interval = StreamEstimate()


class StreamSerializer(RecordSerializer):
    weibull = WeibullFit(read_only=True, allow_null=True)
    estimates = StreamEstimates(read_only=True, allow_null=True)
    upkeep = serializers.ChoiceField(
        Upkeep.choices, read_only=True, help_text="As `decision`, with inspected elements told apart."
    )


class StreamActions:
    @extend_schema(responses=dict)
    @action(detail=True)
    def evidence(self: Any, request: Any, pk: str) -> Response:
        """The laws compared, the weight of an engineer's estimate, trend, units, corrections and repairs."""
        evidence = Evidence(self.get_object(), request.user)
        laplace = evidence.laplace
        found = {
            "laws": evidence.laws,
            "engineer_weight": evidence.influence,
            "laplace": laplace and {"score": laplace.score, "p_value": laplace.p_value},
            "mean_cumulative": evidence.mean_cumulative,
            "worse_units": evidence.worse_units,
            "corrections": {
                source: asdict(each) | {"rate": each.rate} for source, each in evidence.corrections.items()
            },
            "repairs": evidence.repairs and _repairs(evidence.repairs),
            "unit_ages": evidence.unit_ages,
        }
        # JSON has no NaN and no infinity.
        return Response(json.loads(json.dumps(found, default=_encodable), parse_constant=lambda _name: None))


def _repairs(fit: VirtualAgeFit) -> dict[str, Any]:
    return {"verdict": verdict_on(fit), **asdict(fit)}


def _encodable(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value.key if isinstance(value, Equipment) else vars(value)
