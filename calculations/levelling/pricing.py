"""What the engine needs to price a stream's work done sooner or later."""

from typing import Any

from django.utils import timezone

from calculations.engine.strategies import Policy, Strategy
from calculations.models import Stream
from calculations.refit.cases import Case
from calculations.refit.log import GroupLog, stream_key
from calculations.resources.models import GroupRules
from cmms.days import start_of


def pricing_of(stream: Stream, rules: GroupRules, case: Case | None = None) -> dict[str, Any]:
    """Fields of the engine's Task. With none, it prices a move from the job's cost alone."""
    law = stream.advice.law
    if law is None or stream.imperfect_repair:
        return {}
    if stream.strategy == Strategy.READINESS:
        if not rules.downtime_cost:
            return {}
        if case is None:
            log = GroupLog(stream.group, start_of(timezone.localdate()))
            case = Case(log, stream_key(stream.element_id, stream.work))
        return {"law": law, "policy": case.policy, "downtime_cost": 24 * float(rules.downtime_cost)}
    if not stream.has_money:
        return {}
    strategy = Strategy(stream.strategy) if stream.strategy in list(Strategy) else Strategy.MINIMAL
    return {"law": law, "policy": Policy(strategy, stream.planned_cost, stream.failure_cost)}
