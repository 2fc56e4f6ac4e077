"""From a recommended interval to the one that the schedule uses."""

from dataclasses import dataclass
from enum import StrEnum

# One revision multiplies or divides an interval by at most this.
MAX_STEP = 1.25
# Cost is flat near its minimum, so a move smaller than this share only unsettles the plan.
DEAD_BAND = 0.03


class Decision(StrEnum):
    INTERVAL = "interval"
    RUN_TO_FAILURE = "run_to_failure"
    INSUFFICIENT_DATA = "insufficient_data"


class Limit(StrEnum):
    """What kept the applied interval from the recommended one."""

    NONE = ""
    STEP = "step"
    DEAD_BAND = "dead_band"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    RISK_CAP = "risk_cap"


@dataclass(frozen=True)
class Bounds:
    """Statutory limits on the interval, and the longest one that meets a cap on risk."""

    minimum: float | None = None
    maximum: float | None = None
    risk_limit: float | None = None  # from Advice.risk_limit


@dataclass(frozen=True)
class Applied:
    interval: float | None  # None means no planned work
    limit: Limit = Limit.NONE


def apply_limits(
    decision: Decision, recommended: float | None, current: float | None, bounds: Bounds
) -> Applied:
    """One revision of `current`, the interval in force.

    No bound waits for the step limit, and the statutory ones win over the risk cap.
    """
    if decision is Decision.INSUFFICIENT_DATA:
        return _within(Applied(current), bounds)
    wanted = _within(Applied(recommended if decision is Decision.INTERVAL else None), bounds)
    if current is None or wanted.interval is None:
        return wanted
    if wanted.limit is Limit.NONE and abs(wanted.interval / current - 1) < DEAD_BAND:
        return _within(Applied(current, Limit.DEAD_BAND), bounds)
    stepped = min(max(wanted.interval, current / MAX_STEP), current * MAX_STEP)
    return wanted if stepped == wanted.interval else _within(Applied(stepped, Limit.STEP), bounds)


def _within(applied: Applied, bounds: Bounds) -> Applied:
    if bounds.risk_limit is not None and (applied.interval is None or applied.interval > bounds.risk_limit):
        applied = Applied(bounds.risk_limit, Limit.RISK_CAP)
    if bounds.maximum is not None and (applied.interval is None or applied.interval > bounds.maximum):
        return Applied(bounds.maximum, Limit.MAXIMUM)
    if bounds.minimum is not None and applied.interval is not None and applied.interval < bounds.minimum:
        return Applied(bounds.minimum, Limit.MINIMUM)
    return applied
