"""A stream's decision in a planner's words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.engine.decision import Basis, Confidence
from calculations.engine.decision.early import settling_age
from calculations.engine.fitting import FitStatus
from calculations.engine.imperfect.advising import Verdict
from calculations.engine.imperfect.fitting import LEAST_FAILURES
from calculations.engine.likelihood import found_at_inspection
from calculations.engine.limits import MAX_STEP, Limit
from calculations.engine.lives import Lives
from calculations.models import Revision, Source, Stream
from calculations.models.streams import Decision, LawSource, Trend
from calculations.refit.cases import Case
from calculations.refit.prices import ASSUMED_RATIO
from calculations.streams.upkeep import inspection_instead
from cmms.web.display import money, number, percent
from directories.models import Group, Strategy
from directories.models.costs import LifeLaw

# With so few failures the plain fit often finds a shape that no real part has.
IMPLAUSIBLE_SHAPE = 10
# A failure within so many days of a renewal may be the same trouble again.
REPEAT_DAYS = 3


def pace(group: Group, interval: float | None, decision: str) -> str:
    if interval is not None:
        return _("Every %(interval)s") % {"interval": group.span(interval)}
    return _("Run to failure") if decision == Decision.RUN_TO_FAILURE else _("Not scheduled")


def headline(stream: Stream) -> str:
    if stream.applied_interval is None and stream.decision == Decision.INSUFFICIENT_DATA:
        return _("Not enough data")
    if inspection := inspection_instead(stream):
        return inspection.rhythm if inspection.replaces else _("Inspect, with no planned renewal")
    return pace(stream.group, stream.applied_interval, stream.decision)


def change(revision: Revision) -> str:
    # A revision does not record whether inspections looked after the element, so its words hold either way.
    unplanned = _("No planned renewal") if revision.decision == Decision.RUN_TO_FAILURE else ""
    if not revision.interval_moved:
        count = len(revision.moves)
        moved = ngettext("%(count)d date moved", "%(count)d dates moved", count) % {"count": count}
        return moved if count else unplanned or revision.get_decision_display()
    now = pace(revision.group, revision.new_interval, revision.decision)
    if unplanned and revision.new_interval is None:
        now = unplanned
    if revision.old_interval is None:
        return now
    return _("%(now)s, was %(before)s") % {"now": now, "before": revision.group.span(revision.old_interval)}


def confidence(stream: Stream) -> str:
    labels = {
        Confidence.LOW: _("Low confidence"),
        Confidence.MODERATE: _("Moderate confidence"),
        Confidence.HIGH: _("High confidence"),
    }
    return labels.get(Confidence(stream.confidence), "")


def explanation(stream: Stream) -> list[str]:
    return [
        sentence
        for sentence in (_decision(stream), _limit(stream), _by_unit(stream), _saving(stream))
        if sentence
    ]


def _decision(stream: Stream) -> str:
    advice = stream.advice
    figures = {"interval": stream.group.span(stream.interval), "count": stream.failures}
    if advice.basis is Basis.ERROR:
        return _(
            "The calculation failed for this stream, so nothing changes. The server's log has the cause."
        )
    if stream.decision == Decision.INSUFFICIENT_DATA:
        known = ngettext("%(count)d failure is", "%(count)d failures are", stream.failures) % figures
        known = known if stream.failures else _("no failure is")
        if stream.applied_interval is None:
            message = _(
                "So far %(known)s on record at a known age, too few to tell. "
                "Give a current interval to schedule it."
            )
        else:
            message = _("Not enough data: %(known)s on record at a known age, so the interval stays.")
        return message % {"known": known}
    if stream.decision == Decision.RUN_TO_FAILURE:
        if _cannot_pay(stream):
            return _("Planned work costs as much as a failure, so it cannot pay.")
        if stream.imperfect_repair:
            return _("Repairs restore so much that planned renewal would not pay for itself.")
        return _("At these costs, failures do not rise enough with age for planned work to pay for itself.")
    if advice.basis is Basis.LOWER_BOUND:
        return _("Long service with hardly a failure supports a careful step up to %(interval)s.") % figures
    if advice.risk_capped:
        return (
            _("%(interval)s is the longest interval that keeps the chance of failure under your cap.")
            % figures
        )
    if stream.strategy == Strategy.READINESS:
        return _("An interval of %(interval)s keeps these units ready the most.") % figures
    if stream.imperfect_repair:
        return _("Repairs undo only part of the wear, and renewal every %(interval)s costs least.") % figures
    if advice.basis is Basis.ENGINEER:
        return _("By the engineer's estimate and the service so far, %(interval)s costs least.") % figures
    shape = advice.parameters.get("shape")
    if stream.law in (LifeLaw.WEIBULL, LifeLaw.GAMMA) and shape and shape.low and shape.low <= 1:
        return _("Wear-out is not yet certain. On balance, %(interval)s is expected to cost least.") % figures
    return _("These parts wear out, and an interval of %(interval)s is expected to cost least.") % figures


def _cannot_pay(stream: Stream) -> bool:
    """Whatever the law. Where a failure is only patched, a dearer renewal can still pay."""
    return stream.strategy in (Strategy.AGE, Strategy.BLOCK) and stream.planned_cost >= stream.failure_cost


def _limit(stream: Stream) -> str:
    if (
        stream.limit in (Limit.STEP, Limit.DEAD_BAND)
        and stream.group.span(stream.interval) == stream.applied_text
    ):
        return ""
    figures = {"applied": stream.applied_text, "step": number(MAX_STEP)}
    messages = {
        Limit.STEP: _(
            "One revision moves it by a factor of %(step)s at most; it moves on as evidence arrives."
        ),
        Limit.DEAD_BAND: _("That is too close to the interval in the schedule to be worth a change."),
        Limit.MINIMUM: _("The statutory minimum of %(applied)s holds."),
        Limit.MAXIMUM: _("The statutory maximum of %(applied)s holds."),
        Limit.RISK_CAP: "" if stream.advice.risk_capped else _("Your cap on risk holds it at %(applied)s."),
    }
    return messages.get(Limit(stream.limit), "") % figures


def _by_unit(stream: Stream) -> str:
    return _("Each unit is due sooner or later than that, by its own repairs.") if stream.unit_waits else ""


def _saving(stream: Stream) -> str:
    saving = stream.saving_per_year
    if stream.basis == Basis.LOWER_BOUND:
        return _("No saving is claimed until failures show how long these parts last.")
    if saving is None or abs(saving) < 0.5:
        return ""
    against = stream.group.span(stream.current_interval) if stream.current_interval else ""
    figures = {"amount": money(abs(saving), 0), "against": against or _("running to failure")}
    if stream.imperfect_repair and saving > 0:
        return (
            _("By the fitted model it saves %(amount)s a year against %(against)s, over all units.") % figures
        )
    if saving < 0:
        return _("Expected to cost %(amount)s a year more than %(against)s, over all units.") % figures
    return _("Expected saving: %(amount)s a year against %(against)s, over all units.") % figures


def caveats(stream: Stream, case: Case) -> list[str]:
    notes = _unmet_cap(stream, case.row.max_failure_probability), pinned_law_note(stream)
    found = [note for note in (*notes, _early(stream) or _possible_repeats(stream, case)) if note]
    if _cannot_pay(stream) and stream.decision != Decision.RUN_TO_FAILURE and not stream.advice.risk_capped:
        found.append(_("Planned work costs as much as a failure, so it cannot pay. Check both costs."))
    hours = case.prices.hours
    if stream.strategy == Strategy.READINESS and None in (hours.planned.known, hours.failure.known):
        found.append(_("The interval rests on assumed downtimes. Enter the real hours."))
    if stream.repair_verdict and not stream.imperfect_repair:
        found.append(repair_verdict(stream, Verdict(stream.repair_verdict)))
    sources = {stream.planned_cost_source, stream.failure_cost_source}
    if Source.ASSUMED in sources:
        message = _("A failure is assumed to cost %(ratio)s times the planned work. Enter the real costs.")
        found.append(message % {"ratio": number(ASSUMED_RATIO)})
    if stream.failure_cost_source == Source.CARDS:
        found.append(
            _("The cost of a failure is the average on the cards, which may leave out lost production.")
        )
    if stream.age_assumed:
        found.append(
            _("Some units have no commissioning date, so their age counts from the start of observation.")
        )
    if left_out := _left_out(stream, case):
        found.append(left_out)
    return found


def _left_out(stream: Stream, case: Case) -> str:
    """A few among many hardly matter, and the list of lives shows them."""
    failures = int(case.history.left_out.failed.sum())
    if failures * 4 > stream.failures:
        message = ngettext(
            "%(count)d more failure is on record, but left out because its age is unknown.",
            "%(count)d more failures are on record, but left out because their age is unknown.",
            failures,
        )
        return message % {"count": failures}
    if stream.left_out > stream.failures + stream.censored:
        share = percent(stream.left_out / (stream.left_out + stream.failures + stream.censored))
        return _("%(share)s of the lives are left out because their age is unknown.") % {"share": share}
    return ""


def _unmet_cap(stream: Stream, cap: float | None) -> str:
    if not cap:
        return ""
    if (limit := stream.advice.risk_limit) is None:
        message = _(
            "Your cap of %(cap)s on the chance of a failure is not applied: the log cannot show that it is "
            "met. Enter an expected life, or a maximum interval."
        )
    elif stream.limit == Limit.MINIMUM and stream.applied_interval and stream.applied_interval > limit:
        message = _("The statutory minimum breaks your cap of %(cap)s, which needs %(limit)s or less.")
    else:
        return ""
    return message % {"cap": percent(cap), "limit": stream.group.span(limit)}


def _early(stream: Stream) -> str:
    count = stream.advice.early_failures
    message = ngettext(
        "%(count)d failure came too soon after a renewal to be wear. The interval, costs and chances leave "
        "it out. Look for a repair that did not hold, or one breakdown entered twice.",
        "%(count)d failures came too soon after a renewal to be wear. The interval, costs and chances leave "
        "them out. Look for repairs that did not hold, or one breakdown entered twice.",
        count,
    )
    return message % {"count": count} if count else ""


def _possible_repeats(stream: Stream, case: Case) -> str:
    """Early failures that chance could explain, where they may be what ended planned work."""
    lives = case.history.lives
    if stream.decision != Decision.RUN_TO_FAILURE or _cannot_pay(stream) or not lives.failed.any():
        return ""
    soon = min(settling_age(lives), REPEAT_DAYS * case.log.clock_per_day)
    count = int((lives.failed & (lives.exit <= soon)).sum())
    message = ngettext(
        "%(count)d failure came just after a renewal, which can hide wear-out. Check that it is a new "
        "failure before you give up planned work.",
        "%(count)d failures came just after a renewal, which can hide wear-out. Check that they are new "
        "failures before you give up planned work.",
        count,
    )
    return message % {"count": count} if count else ""


def trend(stream: Stream) -> str:
    messages: dict[str, str] = {
        Trend.WORSENING: _(
            "Failures are coming faster than age explains, so this advice may be too hopeful. "
            "Look for a change in load, parts or repairs."
        ),
        Trend.IMPROVING: _(
            "Failures are coming more slowly than they used to, so the older cards may make "
            "this advice too cautious."
        ),
    }
    return messages.get(stream.trend, "")


def pinned_law_note(stream: Stream) -> str:
    if stream.basis == Basis.ERROR and stream.law == LifeLaw.FRECHET:
        return _("On widely scattered lives the Fréchet law has no finite mean life. Pin another law.")
    sinks = stream.law in (LifeLaw.LOGNORMAL, LifeLaw.FRECHET) and stream.strategy == Strategy.MINIMAL
    if not (sinks and stream.law_source == LawSource.PINNED):
        return ""
    message = _(
        "Under the pinned %(law)s law, failures die away at great ages. With minimal repair that favours "
        "running to failure, whatever the log shows. Pin Weibull or gamma instead."
    )
    return message % {"law": stream.get_law_display()}


def hidden_note(lives: Lives) -> str:
    count = int(found_at_inspection(lives).sum())
    message = ngettext(
        "%(count)d failure was found at an inspection. The fits know only that it came after the last "
        "good one (interval censoring); the charts put it halfway.",
        "%(count)d failures were found at inspections. The fits know only that each came after the last "
        "good one (interval censoring); the charts put them halfway.",
        count,
    )
    return message % {"count": count} if count else ""


def repair_verdict(stream: Stream, verdict: Verdict | None) -> str:
    if verdict is None:
        return _("Under this strategy a failure renews the part, so there are no repairs to judge.")
    if verdict is Verdict.USABLE:
        if stream.strategy == Strategy.IMPERFECT:
            return _("Repairs clearly restore something, so each unit is planned from its virtual age.")
        return _("Repairs clearly restore something. Choose the strategy of imperfect repair to plan by it.")
    reasons = {
        Verdict.NO_FIT: _(
            "The log cannot tell yet how much a repair restores: that takes at least %(count)d failures "
            "at known and varied ages, with running time after repairs."
        ),
        Verdict.NO_WEAR_OUT: _("The log shows no wear-out for a repair to undo."),
        Verdict.MAY_RESTORE_NOTHING: _("The log does not rule out that a repair restores nothing."),
    }
    return f"{reasons[verdict] % {'count': LEAST_FAILURES}} {_('The plan assumes minimal repair.')}"


def plain_fit_note(stream: Stream) -> str:
    if stream.fit_status == FitStatus.NO_FAILURES:
        return _("With no failure there is nothing to fit.")
    if stream.shape is None:
        return _(
            "These lives have no best Weibull fit, as happens when every failure lies at the longest age."
        )
    if stream.shape > IMPLAUSIBLE_SHAPE:
        return _("So steep a shape usually comes from too few failures. The decision does not rest on it.")
    return ""
