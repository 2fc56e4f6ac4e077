"""From the interval that a refit proposes to the one in force."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from calculations.approvals.models import Override, Verdict
from calculations.engine.decision import Advice
from calculations.engine.limits import DEAD_BAND, Applied, Bounds, Decision, apply_limits
from calculations.models import Stream
from calculations.models.streams import Control
from calculations.refit.cases import Case
from calculations.refit.log import stream_key
from calculations.resources.models import GroupRules


@dataclass(frozen=True)
class InForce:
    applied: Applied
    control: str = ""
    note: str = ""
    verdict_id: int | None = None  # the last one acted on


class Controls:
    def __init__(self, group_ids: Collection[int]) -> None:
        self._waiting = set(GroupRules.objects.filter(needs_approval=True).values_list("group", flat=True))
        self._overrides = {
            (each.group_id, stream_key(each.element_id, each.work)): each
            for each in Override.objects.filter(group__in=group_ids)
        }
        verdicts = Verdict.objects.filter(stream__group__in=self._waiting).select_related("person")
        self._verdicts = {each.stream_id: each for each in verdicts.order_by("pk")}

    def in_force(self, case: Case, advice: Advice, proposed: Applied, before: Stream | None) -> InForce:
        group_id, row = case.log.group.pk, case.row
        verdict = self._verdicts.get(before.pk) if before else None
        seen = verdict.pk if verdict else before.verdict_id if before else None
        # The proposal met the cap when it was made, and stands until new evidence.
        cap = advice.risk_limit and max(advice.risk_limit, proposed.interval or 0)

        def lawful(interval: float | None) -> Applied:
            bounds = Bounds(row.min_interval, row.max_interval, cap)
            return apply_limits(Decision.INSUFFICIENT_DATA, None, interval, bounds)

        if override := self._overrides.get((group_id, case.key)):
            return InForce(lawful(override.interval), Control.OVERRIDDEN, override.reason, seen)
        if group_id not in self._waiting:
            return InForce(proposed, verdict_id=seen)
        held, note = row.current_interval, ""
        # A current interval that the planner has just stated needs nobody's approval.
        if before and held in (None, before.current_interval):
            held = before.applied_interval
        if before and verdict and verdict.approved and verdict.pk != before.verdict_id:
            held, note = (
                verdict.interval,
                ": ".join(str(each) for each in (verdict.person, verdict.note) if each),
            )
        result = InForce(lawful(held), Control.WAITING, note, seen)
        if result.applied.interval == proposed.interval:
            return replace(result, applied=proposed, control="")
        if verdict and not verdict.approved and _alike(verdict.interval, proposed.interval):
            return replace(result, control=Control.DECLINED, note=verdict.note)
        return result


def _alike(first: float | None, second: float | None) -> bool:
    return abs(first / second - 1) < DEAD_BAND if first and second else first == second
