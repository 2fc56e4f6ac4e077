"""The fuzzy controller against a threshold controller tuned on the same profile."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import product

import numpy as np

from calculations.engine.studies.capacitors.replay import (
    Bank,
    Profile,
    Replay,
    Threshold,
    replay_fuzzy,
    replay_threshold,
)
from calculations.engine.studies.capacitors.rules import RuleBase

BANDS = (0.5, 0.55, 0.6, 0.65, 0.7, 0.8, 0.9, 1.0, 1.25, 1.5)
DELAY_MINUTES = (0, 2, 3, 5, 7, 10, 15, 30, 60)
# Differences below this share are not worth a change of controller.
_SAME = 0.02


class Verdict(StrEnum):
    FUZZY = "fuzzy"  # better on one measure and no worse on the other
    THRESHOLD = "threshold"
    TRADE_OFF = "trade_off"
    SAME = "same"


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    fuzzy: Replay
    silent_share: float  # of samples on which no rule named a direction
    threshold: Replay
    setting: Threshold
    tried: dict[Threshold, Replay]


def try_thresholds(profile: Profile, bank: Bank) -> dict[Threshold, Replay]:
    # Delays that span the same number of samples act alike, so only the shortest is tried.
    delays = {max(np.ceil(delay / profile.sample_minutes), 1): delay for delay in reversed(DELAY_MINUTES)}
    settings = (Threshold(*pair) for pair in product(BANDS, sorted(delays.values())))
    return {setting: replay_threshold(profile, bank, setting) for setting in settings}


def tune_threshold(tried: dict[Threshold, Replay], allowed_per_day: float) -> Threshold:
    """The fewest switchings within the allowed uncompensated energy; failing that, the least energy."""

    def merit(setting: Threshold) -> tuple[float, float, float]:
        energy = tried[setting].uncompensated_per_day
        return max(energy, allowed_per_day), tried[setting].switchings_per_day, energy

    return min(tried, key=merit)


def compare(profile: Profile, bank: Bank, rules: RuleBase, setting: Threshold | None = None) -> Comparison:
    """Without a `setting`, the threshold controller is tuned to compensate as well as the fuzzy one."""
    fuzzy, silent_share = replay_fuzzy(profile, bank, rules)
    tried = {setting: replay_threshold(profile, bank, setting)} if setting else try_thresholds(profile, bank)
    setting = tune_threshold(tried, fuzzy.uncompensated_per_day)
    return Comparison(verdict(fuzzy, tried[setting]), fuzzy, silent_share, tried[setting], setting, tried)


def verdict(fuzzy: Replay, threshold: Replay) -> Verdict:
    fuzzy_wins, threshold_wins = _gains(fuzzy, threshold), _gains(threshold, fuzzy)
    if fuzzy_wins == threshold_wins:
        return Verdict.TRADE_OFF if fuzzy_wins else Verdict.SAME
    return Verdict.FUZZY if fuzzy_wins else Verdict.THRESHOLD


def _gains(one: Replay, other: Replay) -> bool:
    fewer = one.switchings_per_day < (1 - _SAME) * other.switchings_per_day
    return fewer or one.uncompensated_per_day < (1 - _SAME) * other.uncompensated_per_day
