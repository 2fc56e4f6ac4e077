"""Mamdani inference: minimum for "and" and for clipping, maximum to combine, then the centroid."""

from collections.abc import Sequence

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.studies.capacitors.rules import INPUTS, OUTPUTS, RuleBase, Term

_SLICES_PER_EDGE = 12
_VERTICAL = 1e-12


class _Memberships:
    def __init__(self, terms: Sequence[Term]) -> None:
        points = np.array([term.points for term in terms], dtype=float).reshape(-1, 4).T
        self.top_from = np.where(np.isnan(points[1]), -np.inf, points[1])
        self.top_to = np.where(np.isnan(points[2]), np.inf, points[2])
        self.rise = np.fmax(points[1] - points[0], _VERTICAL)
        self.fall = np.fmax(points[3] - points[2], _VERTICAL)

    def __call__(self, values: Floats) -> Floats:
        outside = np.maximum((self.top_from - values) / self.rise, (values - self.top_to) / self.fall)
        return np.minimum(np.maximum(1 - outside, 0), 1)


class _Output:
    def __init__(self, base: RuleBase, variable: str) -> None:
        terms = [term for term in base.terms if term.variable == variable]
        concluded = [[rule.get(variable) == term.name for rule in base.rules] for term in terms]
        self.concluded_by = np.array(concluded, dtype=float).reshape(len(terms), len(base.rules))
        # Slicing between the terms' own corners keeps a narrow term from falling between grid points.
        corners = np.unique(np.array([term.points for term in terms] or [[0]], dtype=float))
        places = np.arange((len(corners) - 1) * _SLICES_PER_EDGE + 1) / _SLICES_PER_EDGE
        edges = np.interp(places, np.arange(len(corners)), corners)
        middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        self.shapes = _Memberships(terms)(middles[:, None]).T.copy()
        self.area_and_moment = np.array([widths, widths * middles])

    def centroid(self, strengths: Floats) -> float | None:
        levels = (self.concluded_by * strengths).max(axis=1, keepdims=True)
        area, moment = (
            self.area_and_moment @ np.minimum(levels, self.shapes).max(axis=0, initial=0)
        ).tolist()
        return moment / area if area else None


class Mamdani:
    """A rule base, prepared for many evaluations."""

    def __init__(self, base: RuleBase) -> None:
        terms = [term for term in base.terms if term.variable in INPUTS]
        self._memberships = _Memberships(terms)
        self._input_of_term = np.array([INPUTS.index(term.variable) for term in terms])
        column = {(term.variable, term.name): index for index, term in enumerate(terms)}
        used = [[column[name, rule[name]] for name in INPUTS if rule.get(name)] for rule in base.rules]
        # Repeating a condition does not change a minimum, and gives every rule the same length.
        self._conditions = np.array([np.resize(columns, len(INPUTS)) for columns in used]).T
        self._direction, self._delay = (_Output(base, name) for name in OUTPUTS)

    def strengths(self, inputs: Floats) -> Floats:
        """How far each rule holds, for values in the order of INPUTS."""
        return self._memberships(inputs[self._input_of_term])[self._conditions].min(axis=0)

    def direction(self, strengths: Floats) -> float | None:
        """None when no rule that holds names a direction."""
        return self._direction.centroid(strengths)

    def delay(self, strengths: Floats) -> float | None:
        return self._delay.centroid(strengths)
