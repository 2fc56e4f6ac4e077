"""Checks over a horizon when nothing is known of the life (Veselovska et al., 2020, equations 16 and 17)."""

import math

import numpy as np

from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.cycle import Terms


def minimax_count(horizon: float, terms: Terms) -> int:
    """The number of checks, inside the horizon, that makes the worst case cheapest."""
    detection = terms.detection
    worth = detection * horizon * terms.downtime_cost / terms.inspection_cost
    if worth <= 1:
        return 0
    root = (math.sqrt((2 - detection) ** 2 + 8 * (worth - 1)) - (2 - detection)) / (2 * detection)
    return math.floor(root * (1 + 1e-12))


def minimax_checks(horizon: float, terms: Terms, count: int) -> Checks:
    """`count` checks that make every moment of failure cost the same.

    One more falls at the horizon, where the plan starts again: a fault must not be carried into the next.
    """
    detection, balance = terms.detection, terms.inspection_cost / terms.downtime_cost
    order = np.arange(1, count + 1)
    share = count * detection + 1
    lead = count * (detection * (count + 1) + 2) / share
    ages = order * detection * (horizon / share + balance / 2 * (lead - order - 1))
    return Checks(np.append(ages, horizon), repeating=count + 1)
