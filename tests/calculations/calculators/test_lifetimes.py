"""The calculators of laws and repairs, on public lifetime data and on bad input."""

import numpy as np
import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.registry import catalogue
from calculations.engine.fitting import fit_weibull
from calculations.engine.lives import Lives
from tests.shared import shared_rows


def run(name, **inputs):
    return catalogue()[name].run(inputs)


def sample(file, time, event, failure="1"):
    rows = shared_rows(f"lifetimes/{file}.csv")
    return {
        "times": [row[time] for row in rows],
        "events": [row[event] == failure for row in rows],
        "entries": [row.get("entry", 0) for row in rows],
    }


def histories(file, unit, time, event, failure):
    units = {}
    for row in shared_rows(f"lifetimes/{file}.csv"):
        history = units.setdefault(row[unit], {"failures": [], "end": 0})
        history["end"] = max(history["end"], float(row[time]))
        if row[event] == failure:
            history["failures"].append(float(row[time]))
    return list(units.values())


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        (("genfan", "hours", "status"), {"shape": 1.058446, "scale": 26296.8, "loglik": -135.1527}),
        (
            ("shockabsorber", "miles", "event", "Failure"),
            {"shape": 3.16047, "scale": 27718.7, "loglik": -123.9954},
        ),
        (
            ("shockabsorber", "miles", "event", "Failure"),
            {"mu": 10.14477, "sigma": 0.530068, "loglik": -124.6085},
        ),
        (("circuit_breaker", "time", "event"), {"shape": 3.726745, "scale": 81.1473, "loglik": -1244.861}),
    ],
)
def test_published_fits(source, answer):
    result = run("fit", law="lognormal" if "mu" in answer else "weibull", **sample(*source))
    assert {name: result[name] for name in answer} == pytest.approx(answer, rel=1e-5)


def test_shock_absorbers_stay_with_weibull():
    result = run("compare-laws", **sample("shockabsorber", "miles", "event", "Failure"))
    scores = {each["law"]: each["aicc"] for each in result["laws"]}
    assert result["chosen"] == "weibull"
    assert scores["lognormal"] - scores["weibull"] == pytest.approx(2 * (124.6085 - 123.9954), abs=1e-3)
    assert result["laws"][-1]["law"] == "exponential"


@pytest.mark.parametrize(
    ("source", "answer", "direction"),
    [
        (("halfbeak", "unit", "hours", "event", "report"), (2.7603, 5.4473), "worsening"),
        (("valveSeat", "id", "time", "status", "1"), (1.3996, 553.64), "none"),
    ],
)
def test_power_laws_with_ties_kept(source, answer, direction):
    units = histories(*source)
    exits = [[*sorted(unit["failures"]), unit["end"]] for unit in units]
    failed = np.concatenate([[1] * (len(ages) - 1) + [0] for ages in exits])
    entries = np.concatenate([[0, *ages[:-1]] for ages in exits])
    law = fit_weibull(Lives.of(np.concatenate(exits), failed, entries)).law(0)
    assert (law.shape, law.scale) == pytest.approx(answer, rel=1e-4)
    assert run("failure-trend", histories=units)["direction"] == direction


def test_valve_seats_mean_count_and_ties():
    units = histories("valveSeat", "id", "time", "status", "1")
    curve = run("failure-trend", histories=units)["mean_cumulative"]
    assert curve["mean"][curve["times"].index(377)] == pytest.approx(0.659, abs=5e-4)
    assert run("virtual-age-fit", histories=units)["ties_merged"] == 2


def test_truck_engines_kijima_fit():
    result = run("virtual-age-fit", histories=histories("OREngines2_CM", "System", "Time", "Type", "-1"))
    found = [result[name] for name in ("shape", "scale", "restoration")]
    assert found == pytest.approx([2.4576, 15586, 0.5285], rel=2e-4)
    assert result["loglik"] == pytest.approx(-2118.588, abs=1e-3)


def test_fit_takes_failures_found_at_inspections():
    result = run("fit", law="exponential", times=[10, 10], events=[1, 0], last_working=[0, None])
    assert result["rate"] == pytest.approx(np.log(2) / 10)


@pytest.mark.parametrize("events", [[], [0], [1], [1] * 12])
def test_bare_samples_give_an_answer(events):
    lives = {"times": [5] * len(events), "events": events}
    assert run("compare-laws", **lives)["chosen"] == "weibull"
    assert run("corrected-rate", **lives)["in_range"] is False


PAIR = {"times": [4, 6], "events": [1, 0]}
COSTS = {"planned_cost": 1, "failure_cost": 5}


@pytest.mark.parametrize(
    ("name", "data", "field"),
    [
        ("fit", {**PAIR, "last_working": [1]}, "last_working"),
        ("fit", {**PAIR, "last_working": [5, 6]}, "last_working"),
        ("fit", {**PAIR, "last_working": [1, 3]}, "last_working"),
        ("fit", {**PAIR, "last_working": [1, 6], "entries": [2, 0]}, "last_working"),
        ("block-replacement", {**COSTS, "life": {"law": "lognormal", "mu": 900, "sigma": 1}}, "life"),
        ("block-replacement", {**COSTS, "life": {"law": "normal", "mu": -900, "sigma": 1}}, "life"),
        ("block-replacement", {**COSTS, "life": {"law": "normal", "mu": 9}}, "life"),
        ("corrected-rate", {**PAIR, "coefficients": "mine"}, "coefficients"),
        ("correction-study", {"size": 4}, "size"),
        ("virtual-age-fit", {"histories": []}, "histories"),
        ("virtual-age-fit", {"histories": [{"failures": [9], "end": 5}]}, "histories"),
        ("virtual-age-fit", {"histories": [{"failures": [], "end": 5}], "planned_cost": 1}, "failure_cost"),
    ],
)
def test_bad_input_is_refused_by_field(name, data, field):
    with pytest.raises(ValidationError) as refusal:
        run(name, **data)
    assert list(refusal.value.detail) == [field]
