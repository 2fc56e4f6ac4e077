"""The rule base of the fuzzy controller, as two plain tables, and the checks on an edited one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from math import isfinite

# reactive: load less compensation, in steps of the bank; positive when more is needed
# trend: change of the load over the last ten minutes, in steps
# voltage: per unit of nominal
# switchings: made in the last 24 hours
INPUTS = ("reactive", "trend", "voltage", "switchings")
# direction: above 0.5 asks for one more step, below -0.5 for one fewer
# delay: minutes for which the request must last
OUTPUTS = ("direction", "delay")


class Problem(StrEnum):
    UNKNOWN_VARIABLE = "unknown_variable"
    REPEATED_TERM = "repeated_term"
    BAD_POINTS = "bad_points"
    OPEN_OUTPUT = "open_output"
    NEGATIVE_DELAY = "negative_delay"
    UNKNOWN_TERM = "unknown_term"
    NO_CONDITION = "no_condition"
    NO_OUTCOME = "no_outcome"
    NO_RULES = "no_rules"


@dataclass(frozen=True)
class Fault:
    table: str  # "terms" or "rules"
    row: int  # from 1
    problem: Problem
    variable: str = ""
    term: str = ""


class BadRuleBase(ValueError):
    def __init__(self, faults: list[Fault]) -> None:
        super().__init__(faults)
        self.faults = faults


@dataclass(frozen=True)
class Term:
    """A trapezium: 0 at the first point, 1 from the second to the third, 0 at the fourth.

    None for the first two points, or the last two, leaves that side open at 1.
    """

    variable: str
    name: str
    points: Sequence[float | None]


@dataclass(frozen=True)
class RuleBase:
    """A rule maps variables to term names; an input left out or blank means any. Raises BadRuleBase."""

    terms: Sequence[Term]
    rules: Sequence[Mapping[str, str]]

    def __post_init__(self) -> None:
        if faults := [*self._term_faults(), *self._rule_faults()]:
            raise BadRuleBase(faults)

    def _term_faults(self) -> Iterator[Fault]:
        seen = set()
        for row, term in enumerate(self.terms, 1):
            key = term.variable, term.name
            if problem := Problem.REPEATED_TERM if key in seen else _term_problem(term):
                yield Fault("terms", row, problem, *key)
            seen.add(key)

    def _rule_faults(self) -> Iterator[Fault]:
        known = {(term.variable, term.name) for term in self.terms}
        if not self.rules:
            yield Fault("rules", 1, Problem.NO_RULES)
        for row, rule in enumerate(self.rules, 1):
            for variable, name in rule.items():
                if variable not in INPUTS + OUTPUTS:
                    yield Fault("rules", row, Problem.UNKNOWN_VARIABLE, variable, name)
                elif name and (variable, name) not in known:
                    yield Fault("rules", row, Problem.UNKNOWN_TERM, variable, name)
            if not any(map(rule.get, INPUTS)):
                yield Fault("rules", row, Problem.NO_CONDITION)
            if not any(map(rule.get, OUTPUTS)):
                yield Fault("rules", row, Problem.NO_OUTCOME)


def _term_problem(term: Term) -> Problem | None:
    if term.variable not in INPUTS + OUTPUTS:
        return Problem.UNKNOWN_VARIABLE
    blanks = [point is None for point in term.points]
    given = [point for point in term.points if point is not None]
    if blanks not in ([False] * 4, [True, True, False, False], [False, False, True, True]):
        return Problem.BAD_POINTS
    if not all(map(isfinite, given)) or any(left > right for left, right in pairwise(given)):
        return Problem.BAD_POINTS
    if term.variable in OUTPUTS and (any(blanks) or given[0] == given[-1]):
        return Problem.OPEN_OUTPUT
    return Problem.NEGATIVE_DELAY if term.variable == "delay" and given[0] < 0 else None
