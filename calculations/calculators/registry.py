"""The declaration of a calculator, and the catalogue of all of them."""

import math
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from rest_framework import serializers

from calculations.calculators import subjects
from cmms.text import Text

Data = dict[str, Any]


@dataclass(frozen=True)
class Calculator:
    name: str
    title: Text
    summary: Text
    inputs: type[serializers.Serializer]  # its labels and help texts make the form
    compute: Callable[[Data], Data]
    example: Data  # fills the form at first
    outputs: Mapping[str, Text]  # a label for each key of the result, nested keys included

    def run(self, data: object) -> Data | list[Data]:
        """Validate and compute. A list in gives a list out; bad input raises ValidationError."""
        inputs = self.inputs(data=data, many=isinstance(data, list))
        inputs.is_valid(raise_exception=True)
        if isinstance(data, list):
            return [_plain(self.compute(case)) for case in inputs.validated_data]
        return _plain(self.compute(inputs.validated_data))


@cache
def catalogue() -> dict[str, Calculator]:
    """Every module of `subjects` lists its own in CALCULATORS."""
    modules = (f"{subjects.__name__}.{module.name}" for module in pkgutil.iter_modules(subjects.__path__))
    return {each.name: each for module in modules for each in import_module(module).CALCULATORS}


def _plain(value: Any) -> Any:
    """JSON's own types: it has no arrays of NumPy's, no NaN and no infinity."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
