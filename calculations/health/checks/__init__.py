"""Every check, in the order in which they are best worked through."""

from calculations.health.checks import classification, missing, repeats, silences
from calculations.health.findings import Check

CHECKS: dict[str, Check] = {
    check.name: check
    for check in (
        silences.EndedLog(),
        silences.SilentUnits(),
        silences.Gaps(),
        repeats.Duplicates(),
        classification.Keywords(),
        classification.NoElement(),
        classification.WholeUnitRepairs(),
        classification.NoType(),
        repeats.Breakdowns(),
        missing.UnitDates(),
        missing.Finishes(),
        missing.Costs(),
    )
}
