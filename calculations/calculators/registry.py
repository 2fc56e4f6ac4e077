"""The declaration of a calculator, and the catalogue of all of them."""

import math
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from rest_framework import serializers

from calculations.calculators import subjects
from calculations.calculators.allowance import allowed, check_time
from cmms.text import Text

Data = dict[str, Any]
MOST_VALUES = 2_000_000  # in the answer to a list of cases that has a time limit


@dataclass(frozen=True)
class Calculator:
    name: str
    title: Text
    summary: Text
    inputs: type[serializers.Serializer]  # its labels and help texts make the form
    compute: Callable[[Data], Data]
    example: Data  # fills the form at first
    outputs: Mapping[str, Text]  # a label for each key of the result, nested keys included

    def run(self, data: object, seconds: float = math.inf) -> Data | list[Data]:
        """Validate and compute. A list in gives a list out; bad input raises ValidationError.

        Each calculator bounds the size of one case. `seconds` of processor time bound a list of cases or
        of streams, and are for a server that others share.
        """
        with allowed(seconds):
            if not isinstance(data, list):
                return self._answer(data)
            return self._answers(data, MOST_VALUES if math.isfinite(seconds) else math.inf)

    def _answers(self, cases: list[Any], room: float) -> list[Data]:
        answers = []
        for index, case in enumerate(cases):
            check_time()
            try:
                answers.append(self._answer(case))
            except serializers.ValidationError as refusal:
                by_position: Any = {index: refusal.detail}
                raise serializers.ValidationError(by_position) from refusal
            if (room := room - _count(answers[-1])) < 0:
                message = _("The answers would hold more than %(most)d values. Send fewer at a time.")
                raise serializers.ValidationError({"non_field_errors": [message % {"most": MOST_VALUES}]})
        return answers

    def _answer(self, case: object) -> Data:
        inputs = self.inputs(data=case)
        inputs.is_valid(raise_exception=True)
        return _plain(self.compute(inputs.validated_data))


@cache
def catalogue() -> dict[str, Calculator]:
    """Every module of `subjects` lists its own in CALCULATORS."""
    modules = (f"{subjects.__name__}.{module.name}" for module in pkgutil.iter_modules(subjects.__path__))
    return {each.name: each for module in modules for each in import_module(module).CALCULATORS}


def _count(value: Any) -> int:
    if isinstance(value, dict):
        return sum(map(_count, value.values()))
    return sum(map(_count, value)) if isinstance(value, list) else 1


def _plain(value: Any) -> Any:
    """JSON's own types: it has no arrays of NumPy's, no NaN and no infinity."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
