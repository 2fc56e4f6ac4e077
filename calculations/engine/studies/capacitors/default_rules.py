"""This project's own rule base. Guliyev et al. print only 6 of their 32 rules, so it is not theirs.

It corrects a large error at once, a small one patiently, and none that the load is already closing.
It grows more patient after a busy day, and sheds steps at high voltage.
"""

from calculations.engine.studies.capacitors.rules import INPUTS, OUTPUTS, RuleBase, Term

_TERMS = [
    Term("reactive", "far over", (None, None, -1.8, -1.2)),
    Term("reactive", "over", (-1.8, -1.2, -0.8, -0.4)),
    Term("reactive", "balanced", (-0.8, -0.4, 0.4, 0.8)),
    Term("reactive", "short", (0.4, 0.8, 1.2, 1.8)),
    Term("reactive", "far short", (1.2, 1.8, None, None)),
    Term("trend", "falling", (None, None, -0.8, -0.2)),
    Term("trend", "steady", (-0.8, -0.2, 0.2, 0.8)),
    Term("trend", "rising", (0.2, 0.8, None, None)),
    Term("voltage", "low", (None, None, 0.9, 0.95)),
    Term("voltage", "not high", (None, None, 1.08, 1.1)),
    Term("voltage", "high", (1.08, 1.1, None, None)),
    Term("switchings", "few", (None, None, 15, 30)),
    Term("switchings", "many", (15, 30, None, None)),
    Term("direction", "down", (-1.5, -1.25, -0.75, -0.5)),
    Term("direction", "stay", (-0.5, -0.25, 0.25, 0.5)),
    Term("direction", "up", (0.5, 0.75, 1.25, 1.5)),
    Term("delay", "short", (0, 0, 1, 3)),
    Term("delay", "medium", (2, 4, 6, 8)),
    Term("delay", "long", (8, 12, 18, 22)),
]
_RULES = [
    # reactive, trend, voltage, switchings, direction, delay
    ("", "", "high", "", "down", "short"),
    ("balanced", "", "not high", "", "stay", ""),
    ("far short", "", "not high", "few", "up", "short"),
    ("far short", "", "not high", "many", "up", "medium"),
    ("short", "", "low", "", "up", "short"),
    ("short", "rising", "not high", "few", "up", "short"),
    ("short", "rising", "not high", "many", "up", "medium"),
    ("short", "steady", "not high", "few", "up", "medium"),
    ("short", "steady", "not high", "many", "up", "long"),
    ("short", "falling", "not high", "", "stay", ""),
    ("far over", "", "", "few", "down", "short"),
    ("far over", "", "", "many", "down", "medium"),
    ("over", "falling", "", "few", "down", "short"),
    ("over", "falling", "", "many", "down", "medium"),
    ("over", "steady", "", "few", "down", "medium"),
    ("over", "steady", "", "many", "down", "long"),
    ("over", "rising", "not high", "", "stay", ""),
]
DEFAULT_RULE_BASE = RuleBase(_TERMS, [dict(zip(INPUTS + OUTPUTS, row, strict=True)) for row in _RULES])
