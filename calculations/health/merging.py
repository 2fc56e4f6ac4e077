"""Several cards as one."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from calculations.health.findings import Change, Edit, Finding
from calculations.health.survey import Row, Survey
from cmms.web.display import as_text
from repaircards.models import Card, Kind

LARGEST_COST = Decimal(10) ** 13


def merge(finding: Finding, survey: Survey, *, add_costs: bool) -> Change:
    """The first card with a work order stays, else the first.

    A further work order needs a card of its own, which becomes other work: its cost and its
    downtime stand, and it counts in no fit.
    """
    ordered = [card for card in finding.cards if card.order]
    if waiting := [card.order for card in ordered if card.order in survey.orders_in_hand]:
        return Change(finding, refusal=_("Finish work order #%(number)s first.") % {"number": waiting[0]})
    kept, *follow_ups = ordered or finding.cards[:1]
    merged = [card for card in finding.cards if card is kept or not card.order]
    absorbed = [card for card in merged if card is not kept]
    values = _times(merged) | _cost(kept, merged, add_costs) | _details(kept, finding.cards, survey)
    if abs(values["cost"] or 0) >= LARGEST_COST:
        return Change(finding, refusal=_("The costs add up to more than a card can hold."))
    values["description"] = _text(kept, absorbed)
    changed = {name: value for name, value in values.items() if getattr(kept, name, None) != value}
    demoted = [Edit(card, {"kind": Kind.OTHER.value}) for card in follow_ups]
    return Change(finding, [Edit(kept, changed), *demoted], absorbed)


def _times(cards: Sequence[Row]) -> dict[str, Any]:
    """From the first start, for as long as the unit was recorded as down; overlaps count once."""
    start = reached = cards[0].started_at
    down = dt.timedelta()
    for card in cards:
        down += max(card.ended_at, reached) - max(card.started_at, reached)
        reached = max(card.ended_at, reached)
    degraded = [card.degraded_since for card in cards if card.degraded_since]
    is_timed = any(card.finished_at for card in cards)
    return {
        "started_at": start,
        "finished_at": start + down if is_timed else None,
        "degraded_since": min(degraded) if degraded and min(degraded) <= start else None,
        "completed": any(card.completed for card in cards),
    }


def _cost(kept: Row, cards: Sequence[Row], add_costs: bool) -> dict[str, Any]:
    costs = [card.cost for card in cards if card.cost is not None]
    cost = sum(costs if add_costs else set(costs)) if costs else None
    # The next roll-up of labour and parts would drop what the other cards brought.
    return {"cost": cost, "cost_is_rolled_up": kept.cost_is_rolled_up and cost == kept.cost}


def _details(kept: Row, cards: Sequence[Row], survey: Survey) -> dict[str, Any]:
    def first(name: str) -> Any:
        return next(filter(None, (getattr(card, name) for card in (kept, *cards))), getattr(kept, name))

    values = {name: first(name) for name in ("remedy", "reference")}
    values["found_at_inspection"] = cards[0].found_at_inspection or kept.found_at_inspection
    if any(card.remedy == Card.Remedy.REPLACED for card in cards):
        values["remedy"] = Card.Remedy.REPLACED.value
    for name, known in (("element", survey.elements), ("failure_type", survey.failure_types)):
        if (chosen := first(f"{name}_id")) != getattr(kept, f"{name}_id"):
            values[name] = known[chosen]
    return values


def _text(kept: Row, absorbed: Sequence[Row]) -> str:
    lines = [kept.description]
    for card in absorbed:
        reference = card.reference if card.reference != kept.reference else ""
        if reference or card.description not in ("", kept.description):
            label = " ".join(filter(None, (as_text(card.started_at), reference)))
            lines.append(f"[{label}] {card.description}".strip())
    return "\n".join(filter(None, dict.fromkeys(lines)))
