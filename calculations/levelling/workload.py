"""Hours by crew and week, what does not fit, and what was moved at what price."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from matplotlib.dates import DateFormatter, MonthLocator

from calculations.engine.planning.outcome import Outcome
from calculations.levelling.duty import unlevelled_groups
from calculations.levelling.models import LevellingRun, Placement
from calculations.levelling.problem import Problem
from calculations.levelling.reach import lead_warning
from calculations.models import Job
from calculations.models.jobs import Misfit, Reason
from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing, Plot
from calculations.reports.report import Report
from calculations.reports.scope import Scope
from calculations.resources.models import Crew
from calculations.resources.setting import Setting
from cmms.web import charts
from cmms.web.display import as_text, number, percent


@dataclass(frozen=True)
class Week:
    crew: Crew
    starts_on: dt.date
    hours: float
    capacity: float

    @property
    def excess(self) -> float:
        return max(round(self.hours - self.capacity, 3), 0)


def job_url(job: Job) -> str | None:
    return None if job.included else job.get_absolute_url()


_UNIT = Column("equipment", _("Unit"))
_JOB = (
    Column("job", _("Job"), Shown.COUNT, "pk", on_page=False),
    _UNIT,
    Column("task", _("Work"), link=job_url),
)
_DUE = Column("due_on", _("Planned"), Shown.DAY)
_WEEK = (
    Column("crew", _("Crew")),
    Column("starts_on", _("Week of"), Shown.DAY),
    Column("hours", _("Planned, h"), Shown.NUMBER),
    Column("capacity", _("Available, h"), Shown.NUMBER),
)
SUMMARY = Layout(
    "summary",
    _("Against every job on its best date"),
    [
        Column("stops", _("Stops"), Shown.COUNT),
        Column("stops_saved", _("Stops saved"), Shown.COUNT),
        Column("setup_saved", _("Set-up saved"), Shown.MONEY),
        Column("work_saved", _("Work done by deeper work"), Shown.MONEY),
        Column("price", _("Price of moving"), Shown.MONEY),
        Column("saving", _("Net saving"), Shown.MONEY),
        Column("gap", _("Gap"), Shown.SHARE, on_page=False),
    ],
    single=True,
)
PAST_LIMIT = Layout(
    "past_limit",
    _("Past a statutory limit or risk cap"),
    [
        *_JOB,
        Column(
            "latest_on", _("Last day allowed"), Shown.DAY, remark=lambda job: Remark(_("Passed"), "danger")
        ),
        _DUE,
    ],
)
MISFITS = Layout(
    "misfits",
    _("Does not fit"),
    [*_JOB, _DUE, Column("misfit", _("Why"), read=lambda job: Misfit(job.misfit))],
)
OVERLOADS = Layout(
    "overloads", _("Overloaded weeks"), [*_WEEK, Column("excess", _("Short, h"), Shown.NUMBER)]
)
WEEKS = Layout(
    "weeks", _("Weeks"), [Column(each.name, each.heading, each.shown, on_page=False) for each in _WEEK]
)
MOVED = Layout(
    "moved",
    _("Moved and pinned jobs"),
    [
        *(*_JOB, Column("best_on", _("Best date"), Shown.DAY), _DUE),
        Column("reason", _("Why"), read=lambda job: Reason(job.reason)),
        Column("price", _("Price"), Shown.MONEY),
    ],
    _("Every job is on its best date. Add crews, set-up costs or shutdowns under Crews and calendar."),
)
LAPSED = Layout(
    "lapsed_pins",
    _("Pins dropped, because the work was done or its best date changed"),
    [
        _UNIT,
        Column("task", _("Work")),
        Column("planned_on", _("Was pinned to"), Shown.DAY),
        Column("note", _("Why")),
    ],
)


def levelling_warnings() -> list[Any]:
    run = LevellingRun.objects.first()
    if run and run.failed:
        return [_("Levelling failed, so the last plan stands. The server's log has the cause.")]
    if unlevelled_groups(run):
        return [_("The latest changes are not levelled yet, so some dates may still move.")]
    return []


def levelling_notes() -> list[Any]:
    if not (day := LevellingRun.objects.values_list("stops_on", flat=True).first()):
        return []
    message = _(
        "The plant has too many jobs to level at once, so those from %(day)s on keep their best dates."
    )
    return [message % {"day": as_text(day)}, *filter(None, [lead_warning()])]


class Workload(Report):
    name = "workload"
    title = _("Workload")
    tabs = "calculations/annual/tabs.html"
    layouts = (PAST_LIMIT, SUMMARY, MISFITS, OVERLOADS, WEEKS, LAPSED, MOVED)

    def build(self, form: Any) -> Document:
        scope, setting = form.scope, Setting()
        jobs = Job.with_included.filter(equipment__in=scope.units).select_related("equipment", "element")
        problem, run = Problem(setting, jobs, scope.units), LevellingRun.objects.first()
        outcome, listed = problem.as_planned(), sorted(problem.jobs, key=lambda job: job.due_on)
        by_crew = {crew: _weeks(setting, crew, outcome) for crew in setting.crews.values()}
        weeks = [week for own in by_crew.values() for week in own]
        moved, gap = [job for job in listed if job.reason], run.gap if run else None
        lapsed = Placement.objects.filter(equipment__in=scope.units, lapsed=True).select_related("equipment")
        parts: list[Listing | Plot] = [
            Listing(PAST_LIMIT, [job for job in listed if job.past_limit]),
            Listing(SUMMARY, [_summary(outcome, problem.on_best_dates(), gap)] if moved else []),
            *(Plot(str(crew), partial(_chart, own)) for crew, own in by_crew.items()),
            Listing(MISFITS, [job for job in listed if job.misfit], _("These jobs stay in the schedule.")),
            Listing(OVERLOADS, [week for week in weeks if week.excess]),
            Listing(WEEKS, weeks),
            Listing(LAPSED, list(lapsed.order_by("planned_on"))),
            Listing(MOVED, moved, _("The price is the expected cost of leaving the best interval.")),
        ]
        period = f"{as_text(setting.today)} – {as_text(setting.last_day)}"
        notes = _notes(scope, problem, gap)
        return Document(
            self.title, f"{period} · {scope}", parts, notes, [*levelling_warnings(), *levelling_notes()]
        )


def _weeks(setting: Setting, crew: Crew, outcome: Outcome) -> list[Week]:
    calendar = setting.calendar
    capacity = calendar.capacity()[list(calendar.crew_hours).index(crew.pk)]
    return [
        Week(crew, setting.date(7 * week - calendar.first_weekday), float(hours), float(capacity[week]))
        for week, hours in enumerate(outcome.hours[crew.pk])
    ]


def _summary(planned: Outcome, apart: Outcome, gap: float | None) -> SimpleNamespace:
    stops, stops_apart = (
        sum(not Problem.is_running(stop.unit) for stop in outcome.stops) for outcome in (planned, apart)
    )
    # With no cost on any job, a move has no price, which is not a price of nothing.
    is_priced, has_setup = bool(apart.work_cost), bool(apart.setup_cost or planned.setup_cost)
    return SimpleNamespace(
        stops=stops,
        stops_saved=stops_apart - stops,
        setup_saved=apart.setup_cost - planned.setup_cost if has_setup else None,
        work_saved=apart.work_cost - planned.work_cost if is_priced else None,
        price=planned.price - apart.price if is_priced else None,
        saving=apart.total - planned.total if is_priced else None,
        gap=gap,
    )


def _notes(scope: Scope, problem: Problem, gap: float | None) -> list[Any]:
    notes: list[Any] = [_("Overdue work keeps its date, and its hours count in this week.")]
    if gap is not None:
        message = _(
            "Other days for the same stops could save at most %(gap)s of their set-up and moving costs."
        )
        notes.append(message % {"gap": percent(round(gap, 4))})
    if problem.setting.crews and scope.units.count() < Scope().units.count():
        notes.append(_("Only these units' hours are shown, against all that each crew has."))
    if problem.setting.crews and (count := sum(not (task.hours and task.trade) for task in problem.tasks)):
        notes.append(
            _("Jobs with no crew or no known hours, and so in no chart: %(count)s.")
            % {"count": number(count)}
        )
    return notes


def _chart(weeks: Sequence[Week]) -> charts.Chart:
    def draw(axes: Axes) -> None:
        days: Any = [week.starts_on for week in weeks]
        within = [week.hours - week.excess for week in weeks]
        axes.bar(days, within, 5.5, align="edge", color=charts.BLUE, label=str(_("Planned")))
        if any(excess := [week.excess for week in weeks]):
            axes.bar(
                days,
                excess,
                5.5,
                within,
                align="edge",
                color=charts.RED,
                label=str(_("Beyond the crew's hours")),
            )
        capacity = [week.capacity for week in weeks]
        axes.step(days, capacity, where="post", color=charts.INK, linewidth=1, label=str(_("Available")))
        axes.xaxis.set_major_locator(MonthLocator(bymonth=(1, 4, 7, 10)))
        axes.xaxis.set_major_formatter(DateFormatter("%Y-%m"))
        axes.set_ylabel(str(_("Hours a week")))

    figures = {"crew": weeks[0].crew, "count": sum(bool(week.excess) for week in weeks)}
    return charts.chart(draw, _("Planned hours by week for %(crew)s. Overloaded weeks: %(count)d.") % figures)
