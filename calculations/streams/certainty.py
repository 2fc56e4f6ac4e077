"""How sure a stream's figures are, in words and as a table."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.engine.decision import Basis, Estimate
from calculations.engine.laws import Lognormal
from calculations.models import Stream
from calculations.models.streams import Decision
from calculations.streams.evidence import Evidence
from calculations.streams.wording import pace
from cmms.web.display import NO_DATA, money, number, percent
from directories.models import Strategy

Fact = tuple[str, str, str]  # label, value, note


def parameter(stream: Stream, law: str, name: str, value: float | None) -> tuple[str, str]:
    """Its label, and its value with its unit."""
    unit = {"unit": stream.group.clock_unit}
    if name == "shape":
        return _("Shape"), number(value)
    if name == "rate":
        return _("Rate"), rate(stream, value)
    if law == Lognormal.name:
        return _("Mu (log of %(unit)s)") % unit if name == "mu" else _("Sigma"), number(value)
    return {"scale": _("Scale"), "mu": _("Mu"), "sigma": _("Sigma")}[name], stream.group.span(value)


def rate(stream: Stream, per_clock_unit: float | None) -> str:
    if per_clock_unit is None:
        return NO_DATA
    return _("%(count)s per %(span)s") % {
        "count": number(1000 * per_clock_unit),
        "span": stream.group.span(1000),
    }


def near_best(stream: Stream) -> tuple[float, float | None] | None:
    """Where a cap or a pessimistic bound set the interval, it is not the best, and has no such range."""
    advice = stream.advice
    if stream.decision != Decision.INTERVAL or advice.risk_capped or advice.basis is Basis.LOWER_BOUND:
        return None
    return (advice.near_best_low, advice.near_best_high) if advice.near_best_low else None


def key_figures(stream: Stream) -> list[Fact]:
    span, found = stream.group.span, []
    if stretch := near_best(stream):
        ends = {"low": span(stretch[0]), "high": span(stretch[1])}
        text = _("%(low)s to %(high)s") if stretch[1] else _("%(low)s or longer")
        is_readiness = stream.strategy == Strategy.READINESS
        note = _("within 2% of the least downtime") if is_readiness else _("within 2% of the least cost")
        found.append((_("About as good as the best"), text % ends, note))
    if stream.failure_probability is not None:
        note, at_current = "", stream.failure_probability_at_current
        if at_current is not None and stream.current_interval != stream.applied_interval:
            figures = {"chance": _chance(stream, at_current), "interval": span(stream.current_interval)}
            note = _("%(chance)s within %(interval)s") % figures
        figures = {"chance": _chance(stream, stream.failure_probability), "interval": stream.applied_text}
        found.append((_("Chance of a failure"), _("%(chance)s within %(interval)s") % figures, note))
    if (
        stream.saving_low is not None
        and stream.saving_high is not None
        and round(stream.saving_per_year or 0)
    ):
        ends = {"low": money(round(stream.saving_low)), "high": money(round(stream.saving_high))}
        note = _("9 chances in 10; below zero is a loss") if stream.saving_low < 0 else _("9 chances in 10")
        found.append((_("Likely saving a year"), _("%(low)s to %(high)s") % ends, note))
    return found


def _chance(stream: Stream, chance: float) -> str:
    if chance < 0.001:
        return _("under %(chance)s") % {"chance": percent(0.001)}
    if chance > 0.99:
        return _("over %(chance)s") % {"chance": percent(0.99)}
    bounded = stream.basis == Basis.LOWER_BOUND
    return _("up to %(chance)s") % {"chance": percent(chance)} if bounded else percent(chance)


def basis(stream: Stream) -> list[str]:
    advice = stream.advice
    count = stream.failures - advice.early_failures
    failures = ngettext("%(count)d failure", "%(count)d failures", count) % {"count": count}
    figures = {"failures": failures, "life": stream.group.span(advice.least_mean_life)}
    sentences = {
        Basis.DATA: _("The advice rests on %(failures)s and the service without failure."),
        Basis.DATA_AND_ENGINEER: _("The advice rests on %(failures)s and an engineer's estimate."),
        Basis.ENGINEER: _("With %(failures)s on record, the advice rests on an engineer's estimate."),
        Basis.LOWER_BOUND: _(
            "With %(failures)s on record, the log only shows that mean life is probably over %(life)s. "
            "Costs and chances are those of so short a life: they are pessimistic, and no saving is claimed."
        ),
    }
    nothing = _("There is nothing to estimate yet. That takes two failures, or an engineer's estimate.")
    found = [sentences.get(advice.basis, nothing) % figures]
    if stream.imperfect_repair:
        found.append(_("Planning by virtual age takes the fitted model as true, so it has no 90% ranges."))
    elif advice.regret is not None and not advice.risk_capped:
        message = _("Knowing the true law would be expected to do about %(share)s better.")
        found.append(message % {"share": percent(advice.regret, 1)})
    return found


def ranges(stream: Stream) -> list[tuple[str, list[str]]]:
    """A label, and the low, middle and high value."""
    advice, span = stream.advice, stream.group.span

    def row(label: str, estimate: Estimate, infinite: str) -> tuple[str, list[str]]:
        return label, [infinite if value is None else span(value) for value in vars(estimate).values()]

    if not (advice.best_interval and advice.mean_life and advice.b10):
        return []
    rows = [
        row(_("Best interval, were the law known"), advice.best_interval, _("Run to failure")),
        row(_("Mean life"), advice.mean_life, _("Unbounded")),
        row(_("B10: the age by which 10% have failed"), advice.b10, _("Unbounded")),
    ]
    for name, estimate in advice.parameters.items():
        shown = [parameter(stream, stream.law, name, value) for value in vars(estimate).values()]
        rows.append((f"{shown[0][0]} ({stream.get_law_display()})", [text for _label, text in shown]))
    savings = [stream.saving_low, stream.saving_per_year, stream.saving_high]
    if None not in savings and stream.applied_interval != stream.current_interval:
        names = {
            name: span(interval) if interval else _("running to failure")
            for name, interval in (("applied", stream.applied_interval), ("current", stream.current_interval))
        }
        label = _("Saving a year: %(applied)s against %(current)s") % names
        rows.append((label, [money(round(amount or 0)) for amount in savings]))
    return rows


def estimate(evidence: Evidence) -> list[Fact]:
    """What the engineer said, how much it still weighs, and what the log says without it."""
    stream, row, influence = evidence.stream, evidence.case.row, evidence.influence
    found: list[tuple[str, Any, str]] = []

    def weight(share: float | None) -> str:
        if share is None:
            return _("not in use")
        return _("still weighs %(share)s") % {"share": percent(round(share, 2), 3)}

    if row.prior_mean_life:
        life = stream.group.span(row.prior_mean_life)
        if row.prior_life_unit:
            life = f"{number(row.prior_mean_life)} {row.get_prior_life_unit_display()}"
            if evidence.case.estimated_life and life != (
                on_clock := stream.group.span(evidence.case.estimated_life)
            ):
                life += f" ({on_clock})"
        found.append((_("Expected life"), life, weight(influence.life if influence else None)))
    if row.prior_wear_out:
        bounded = stream.basis == Basis.LOWER_BOUND
        note = weight(influence.shape if influence else 1.0 if bounded else None)
        found.append((_("How it fails"), row.get_prior_wear_out_display(), note))
    if influence:
        alone = evidence.without_estimate
        told = alone.decision != Decision.INSUFFICIENT_DATA
        text = pace(stream.group, alone.interval, alone.decision) if told else _("Not enough data")
        note = (
            _("mean life %(life)s") % {"life": stream.group.span(alone.mean_life.median)}
            if alone.mean_life
            else ""
        )
        found.append((_("The log alone says"), text, note))
    return found
