"""A limit on the processor time of one request, however many cases it lists."""

import time
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.settings import api_settings

from calculations.calculators.inputs import Inputs
from calculations.calculators.registry import Data

SECONDS = 8.0


class BudgetedInputs(Inputs):
    """Adds `deadline`, which all the cases of a list share."""

    def to_internal_value(self, data: Any) -> Any:
        deadline = self.context.setdefault("deadline", time.thread_time() + SECONDS)
        _require_time(deadline)
        return {**super().to_internal_value(data), "deadline": deadline}


def budgeted(compute: Callable[[Data], Data]) -> Callable[[Data], Data]:
    def guarded(inputs: Data) -> Data:
        _require_time(inputs["deadline"])
        return compute(inputs)

    return guarded


def _require_time(deadline: float) -> None:
    if time.thread_time() > deadline:
        message = _("These cases take too long for one request. Send fewer at a time.")
        raise serializers.ValidationError({api_settings.NON_FIELD_ERRORS_KEY: [message]})
