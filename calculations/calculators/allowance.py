"""Processor time, for work that the size of the input does not bound."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils.translation import gettext as _
from rest_framework import serializers

SECONDS_PER_REQUEST = 10
_allowance = ContextVar("allowance", default=(math.inf, math.inf))  # its seconds, and when they end


@contextmanager
def allowed(seconds: float) -> Iterator[None]:
    earlier = _allowance.set((seconds, time.thread_time() + seconds))
    try:
        yield
    finally:
        _allowance.reset(earlier)


def check_time() -> None:
    seconds, deadline = _allowance.get()
    if time.thread_time() > deadline:
        message = _(
            "This takes more than the %(seconds)g s of processor time that a request may use. "
            "Send fewer at a time, or use cmms calc."
        )
        raise serializers.ValidationError({"non_field_errors": [message % {"seconds": seconds}]})
