"""Keep, overhaul or replace: every unit in a table, and one unit in full."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from calculations.lifecycle.appraisal import Appraised, Course, ageing_items, appraise
from calculations.lifecycle.models import ReplacementPrice
from calculations.reports.columns import Column, Remark, Shown
from calculations.reports.documents import Document, Layout, Listing, Part, Plot
from calculations.reports.report import Report
from calculations.reports.scope import url_with
from calculations.risk.outlook import assumed_costs
from calculations.risk.register import coming_year
from calculations.risk.report import TABS
from cmms.text import Text
from cmms.web.charts import BLUE, PLAIN_NUMBERS, RED, Chart, chart
from cmms.web.display import as_text, money, percent

YEARS_DRAWN = 15


def _cost_of(course: Course) -> Callable[[Appraised], float | None]:
    return lambda row: row.annual_cost(course)


def _why_not_kept(row: Appraised) -> Remark | None:
    cheapest = min(row.courses, key=lambda each: each.annual_cost, default=None)
    if cheapest is None or cheapest.course == row.best:
        return None
    return Remark(_("cannot be kept as it is"))


UNITS = Layout(
    "units",
    _("Units, most urgent first"),
    [
        Column(
            "equipment",
            _("Unit"),
            read="unit",
            link=lambda row: url_with("life-cycle", {"equipment": row.unit.serial}),
        ),
        Column("age_years", _("Age, years"), Shown.NUMBER),
        Column(
            "chance",
            _("Chance of failing within a year"),
            Shown.SHARE,
            lambda row: next(iter(row.chances), None),
        ),
        Column(
            "more_years",
            _("More years at acceptable risk"),
            Shown.COUNT,
            remark=lambda row: Remark(row.ceiling.label) if row.ceiling else None,
        ),
        Column("ceiling", _("Caveat on those years"), on_page=False),
        Column("keep_cost", _("Keep, a year"), Shown.MONEY, _cost_of(Course.KEEP)),
        Column("overhaul_cost", _("Overhaul, a year"), Shown.MONEY, _cost_of(Course.OVERHAUL)),
        Column("replace_cost", _("Replace, a year"), Shown.MONEY, _cost_of(Course.REPLACE)),
        Column("advice", _("Advice"), read=lambda row: row.best or row.lack, remark=_why_not_kept),
    ],
    empty=_("No unit is in service here."),
)
COURSES = Layout(
    "courses",
    _("Courses of action"),
    [
        Column("course", _("Course")),
        Column("outlay", _("Paid now"), Shown.MONEY),
        Column("years", _("Economic life, years"), Shown.COUNT),
        Column("annual_cost", _("Equivalent cost a year"), Shown.MONEY),
    ],
)


def _costs_chart(unit: Appraised) -> Chart:
    def draw(axes: Axes) -> None:
        for each, dashes in zip(unit.courses, ("-", "--", ":"), strict=True):
            years = range(1, len(each.annual_costs) + 1)
            axes.plot(
                years,
                each.annual_costs,
                dashes,
                marker="o",
                markevery=[each.years - 1],
                label=str(each.course.label),
            )
        axes.set(
            xlabel=str(_("Years of further service")),
            ylim=(0, 2 * max(1, *(each.annual_cost for each in unit.courses))),
        )
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)

    return chart(draw, "; ".join(f"{each.course.label}: {money(each.annual_cost)}" for each in unit.courses))


def _chances_chart(unit: Appraised) -> Chart:
    chances = unit.chances[: max(YEARS_DRAWN, (unit.more_years or 0) + 2)]

    def draw(axes: Axes) -> None:
        axes.bar(range(1, len(chances) + 1), chances, color=BLUE, label=str(_("Chance of failing")))
        axes.axhline(unit.acceptable or 0, color=RED, linestyle="--", label=str(_("Acceptable")))
        axes.set(xlabel=str(_("Year from now, with no overhaul")))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter(PercentFormatter(1))

    figures = {"first": percent(chances[0]), "acceptable": percent(unit.acceptable)}
    return chart(draw, _("The chance starts at %(first)s; %(acceptable)s is acceptable.") % figures)


class LifeCycle(Report):
    name = "life-cycle"
    title = _("Keep, overhaul or replace")
    layouts = (UNITS, COURSES)
    tabs = TABS
    runs_engine = True

    def build(self, form: Any) -> Document:
        outlook = coming_year(form.scope)
        terms = {each.group_id: each for each in ReplacementPrice.objects.all()}
        units = [appraise(outlook, unit, terms.get(unit.group_id)) for unit in outlook.units]
        units.sort(key=lambda row: (row.best in (None, Course.KEEP), -next(iter(row.chances), -1)))
        single = units[0] if len(units) == 1 else None
        parts: list[Part] = [Listing(UNITS, units), Listing(COURSES, single.courses if single else [])]
        if single and single.courses:
            parts.append(Plot(_("Equivalent cost a year"), lambda: _costs_chart(single)))
        if single and single.chances:
            parts.append(Plot(_("Extending its life"), lambda: _chances_chart(single)))
        used = [each for unit in outlook.units for each in ageing_items(outlook, unit)]
        notes: list[Text] = [
            _(
                "A unit ages by the failures that only an overhaul prevents. Lesser upkeep is the same in "
                "every course."
            ),
            _(
                "Each cost is the discounted cost of that course, spread over the length of service that "
                "makes it least."
            ),
            _(
                "The advice is the cheapest course, but never to keep a unit beyond the acceptable risk "
                "or a statutory limit."
            ),
            _("The acceptable chance is set with the replacement price; without one it is %(share)s a year.")
            % {"share": percent(ReplacementPrice().acceptable_chance / 100)},
            *assumed_costs(used),
            *outlook.notes(used),
        ]
        return Document(
            self.title, f"{as_text(outlook.today)} · {form.scope}", parts, notes, outlook.warnings
        )
