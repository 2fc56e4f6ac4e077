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
    """Adds `deadline`. A list is validated whole before any of it is computed, so its cases share one."""

    def to_internal_value(self, data: Any) -> Any:
        return {**super().to_internal_value(data), "deadline": time.thread_time() + SECONDS}


def budgeted(compute: Callable[[Data], Data]) -> Callable[[Data], Data]:
    def guarded(inputs: Data) -> Data:
        if time.thread_time() > inputs["deadline"]:
            message = _("These cases take too long for one request. Send fewer at a time.")
            raise serializers.ValidationError({api_settings.NON_FIELD_ERRORS_KEY: [message]})
        return compute(inputs)

    return guarded
