"""Putting downstream losses into failure costs."""

from decimal import Decimal
from functools import partial

from django.utils.translation import gettext as _

from calculations.risk.outlook import naming
from calculations.studies.kind import Change, Proposal, Save, reaches_beyond
from calculations.studies.models import AddedLoss, Study
from cmms.accounts.models import User
from cmms.web.display import money, number
from directories.models import Cost, Group, Work
from repaircards.meters.latest import in_service


def propose(study: Study, user: User | None) -> Proposal:
    if study.result["hidden_feeds"]:
        return Proposal(notes=[_("Some feeds were out of sight. Have someone who sees them run it again.")])
    studied = {str(each["id"]): each["downstream_loss"] for each in study.result["units"]}
    if study.inputs["joint_loss"] is None and all(row.get("loss_per_hour") is None for row in study.table):
        return Proposal(notes=[_("Give a loss per hour, and it can go into the failure costs upstream.")])
    proposal, incomplete = Proposal(), []
    for group in Group.objects.filter(pk__in=study.units.values("group")):
        if refusals := reaches_beyond(group, user):
            proposal.notes += refusals
            continue
        members = [str(pk) for pk in in_service(group.equipment.all()).values_list("pk", flat=True)]
        loses = any(studied.get(pk) for pk in members)
        rows = list(group.costs.exclude(work=Work.INSPECTION).select_related("element", "added_loss"))
        if loses and not rows:
            incomplete.append(str(group))
        for cost in rows:
            if members and cost.failure_cost and cost.failure_hours:
                proposal.changes += _changes(cost, cost.failure_cost, cost.failure_hours, studied, members)
            elif loses:
                incomplete.append(str(cost))
    message = _("Left alone until a repair cost gives the cost of a failure and its hours down: %(names)s.")
    proposal.notes += naming(message, incomplete)
    proposal.notes.append(
        _(
            "A repair cost holds for a whole group, so the loss is averaged over its units in service. "
            "Intervals and places in the risk matrix follow from the new costs."
        )
        if proposal.changes
        else _("No failure cost needs to change.")
    )
    return proposal


def _changes(
    cost: Cost, now: Decimal, hours: float, studied: dict[str, float], members: list[str]
) -> list[Change]:
    earlier = getattr(cost, "added_loss", None)
    # Other units of the group keep what other studies found for them.
    known = (earlier.per_hour if earlier else {}) | studied
    per_hour = {pk: known[pk] for pk in members if known.get(pk)}
    average = sum(per_hour.values()) / len(members)
    amount = Decimal(f"{average * hours:.2f}")
    edited = earlier is not None and earlier.failure_cost != now
    included = earlier.amount if earlier and not edited else Decimal(0)
    if amount == included:
        return []
    total = now - included + amount
    figures = {
        "row": cost,
        "old": money(now),
        "new": money(total),
        "loss": money(average),
        "hours": number(hours),
    }
    text = _(
        "%(row)s: the cost of a failure goes from %(old)s to %(new)s (%(loss)s an hour for %(hours)s h)."
    )
    text %= figures
    if earlier and earlier.amount:
        remark = (
            _("It was edited after %(amount)s was added: check that it no longer includes that.")
            if edited
            else _("This replaces the %(amount)s added before.")
        )
        text += " " + remark % {"amount": money(earlier.amount)}
    return [Change(text, partial(_raise_cost, cost, total, amount, per_hour))]


def _raise_cost(cost: Cost, total: Decimal, amount: Decimal, per_hour: dict[str, float], save: Save) -> Cost:
    cost.failure_cost = total
    save(cost)
    kept = {"per_hour": per_hour, "amount": amount, "failure_cost": total}
    AddedLoss.objects.update_or_create(cost=cost, defaults=kept)
    return cost
