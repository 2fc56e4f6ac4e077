from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.studies.capacitors.comparison import Verdict, compare, tune_threshold, verdict
from calculations.engine.studies.capacitors.default_rules import DEFAULT_RULE_BASE
from calculations.engine.studies.capacitors.mamdani import Mamdani
from calculations.engine.studies.capacitors.replay import (
    Bank,
    Profile,
    Replay,
    Threshold,
    replay_fuzzy,
    replay_threshold,
)
from calculations.engine.studies.capacitors.rules import INPUTS, BadRuleBase, Problem, RuleBase, Term
from calculations.engine.studies.capacitors.synthetic import synthetic_profile

BANK = Bank(steps=4, step_kvar=50)
TERMS = DEFAULT_RULE_BASE.terms


def profile_of(loads, voltage=1.0, minutes=1):
    return Profile(np.array(loads, dtype=float), np.broadcast_to(voltage, len(loads)), minutes)


def membership(variable, name, value):
    points = next(term.points for term in TERMS if (term.variable, term.name) == (variable, name))
    corners = [(x, y) for x, y in zip(points, (0, 1, 1, 0), strict=True) if x is not None]
    return np.interp(value, *zip(*corners, strict=True))


@given(st.tuples(st.floats(-3, 3), st.floats(-1, 1), st.floats(0.85, 1.15), st.floats(0, 40)))
def test_inference_matches_the_definition_on_a_fine_grid(values):
    mamdani, given_values = Mamdani(DEFAULT_RULE_BASE), dict(zip(INPUTS, values, strict=True))
    strengths = mamdani.strengths(np.array(values))
    for output, grid in (("direction", np.linspace(-2, 2, 4001)), ("delay", np.linspace(0, 25, 4001))):
        combined = np.zeros_like(grid)
        for rule in DEFAULT_RULE_BASE.rules:
            if rule[output]:
                holds = min(membership(name, rule[name], given_values[name]) for name in INPUTS if rule[name])
                combined = np.maximum(combined, np.minimum(holds, membership(output, rule[output], grid)))
        if output == "direction" or combined.max() > 1e-9:
            expected = grid @ combined / combined.sum()
            assert getattr(mamdani, output)(strengths) == pytest.approx(expected, rel=0.01, abs=0.01)


def test_threshold_replay_worked_by_hand():
    replay = replay_threshold(profile_of([0, 100, 0, 100, 100, 100, 100, 100, 0, 0]), BANK, Threshold(0.6, 2))
    assert replay.connected.tolist() == [0, 0, 0, 0, 0, 1, 1, 2, 2, 2]
    assert replay.switchings_per_day == pytest.approx(2 * 144)
    assert replay.uncompensated_per_day == pytest.approx(600 / 60 * 144)


def test_output_goes_with_the_square_of_the_voltage():
    replay = replay_threshold(profile_of([81, 81], voltage=0.9), BANK, Threshold(0.6, 0))
    assert replay.uncompensated_per_day == pytest.approx(0, abs=1e-9)


def test_both_controllers_shed_steps_at_high_voltage_and_stay_within_the_bank():
    profile = profile_of([900] * 30, voltage=[1] * 10 + [1.15] * 20)
    for replay in (
        replay_threshold(profile, BANK, Threshold(0.6, 5)),
        replay_fuzzy(profile, BANK, DEFAULT_RULE_BASE)[0],
    ):
        assert (replay.connected.max(), replay.connected[-1], replay.connected.min()) == (4, 0, 0)
        assert 0 < replay.overvoltage_hours <= 8 / 60


def test_rotation_spreads_the_wear_that_sets_the_date():
    profile = profile_of([50, 100] * 12 + [50], minutes=57.6)
    turns = replay_threshold(profile, BANK, Threshold(0.6, 0))
    fixed = replay_threshold(profile, replace(BANK, rotation=False), Threshold(0.6, 0))
    assert fixed.cycles_per_day == pytest.approx(23 / 2) == 4 * turns.cycles_per_day
    assert fixed.days_to_rated_cycles(2000, used=850) == pytest.approx(100)
    assert fixed.days_to_rated_cycles(2000, used=2001) == 0
    assert replay_threshold(profile, BANK, Threshold(9, 0)).days_to_rated_cycles(2000) == np.inf


def test_edited_rules_act_count_switchings_over_a_day_and_report_their_silence():
    rules = RuleBase(
        [Term("switchings", "none", (None, None, 0, 0)), Term("direction", "up", (0.5, 1, 1, 1.5))],
        [{"switchings": "none", "direction": "up"}],
    )
    replay, silent = replay_fuzzy(profile_of([0] * 60, minutes=60), BANK, rules)
    assert np.flatnonzero(np.diff(replay.connected)).tolist() == [0, 24, 48]
    assert silent == 57 / 60


@pytest.mark.parametrize(
    ("term", "problem"),
    [
        (Term("heat", "x", (0, 1, 2, 3)), Problem.UNKNOWN_VARIABLE),
        (Term("voltage", "high", (0, 1, 2, 3)), Problem.REPEATED_TERM),
        (Term("voltage", "x", (0, 2, 1, 3)), Problem.BAD_POINTS),
        (Term("voltage", "x", (0, 1, 2)), Problem.BAD_POINTS),
        (Term("voltage", "x", (None, 1, 2, 3)), Problem.BAD_POINTS),
        (Term("delay", "x", (1, 2, None, None)), Problem.OPEN_OUTPUT),
        (Term("delay", "x", (-1, 2, 3, 4)), Problem.NEGATIVE_DELAY),
    ],
)
def test_a_bad_term_is_refused_with_its_row(term, problem):
    with pytest.raises(BadRuleBase) as refusal:
        RuleBase([*TERMS, term], DEFAULT_RULE_BASE.rules)
    assert [(fault.row, fault.problem) for fault in refusal.value.faults] == [(len(TERMS) + 1, problem)]


def test_every_bad_rule_is_reported_at_once():
    rules = [{"voltage": "hihg", "direction": "up"}, {"direction": "up"}, {"voltage": "high", "heat": "x"}]
    with pytest.raises(BadRuleBase) as refusal:
        RuleBase(TERMS, rules)
    assert [(fault.row, fault.problem) for fault in refusal.value.faults] == [
        (1, Problem.UNKNOWN_TERM),
        (2, Problem.NO_CONDITION),
        (3, Problem.UNKNOWN_VARIABLE),
        (3, Problem.NO_OUTCOME),
    ]


def test_tuning_takes_the_fewest_switchings_that_compensate_well_enough():
    found = compare(synthetic_profile(1, 2, 30), Bank(8, 50), DEFAULT_RULE_BASE)
    good = [
        each
        for each in found.tried.values()
        if each.uncompensated_per_day <= found.fuzzy.uncompensated_per_day
    ]
    assert 1 < len(good) < len(found.tried)
    assert found.threshold.switchings_per_day == min(each.switchings_per_day for each in good)
    closest = found.tried[tune_threshold(found.tried, 0)]
    assert closest.uncompensated_per_day == min(each.uncompensated_per_day for each in good)


@pytest.mark.parametrize(
    ("switchings", "energy", "expected"),
    [
        (20, 100, Verdict.FUZZY),
        (10, 90, Verdict.THRESHOLD),
        (20, 90, Verdict.TRADE_OFF),
        (10, 99, Verdict.SAME),
    ],
)
def test_the_verdict_can_go_either_way(switchings, energy, expected):
    assert verdict(Replay(None, 10, 100, 0, 0), Replay(None, switchings, energy, 0, 0)) is expected
