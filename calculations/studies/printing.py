"""A study's charts and settings, and the whole of it as a PDF."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from calculations.studies.actions import report_of
from calculations.studies.kind import Report
from calculations.studies.kinds import KINDS
from calculations.studies.models import Study
from cmms.printing import document
from cmms.records.exports import download
from cmms.text import Text
from cmms.web.charts import Chart, chart
from cmms.web.display import as_text


def charts_of(report: Report) -> list[tuple[Text, Chart]]:
    return [
        (each.title, chart(each.draw, f"{each.title}. {report.conclusion}", each.size))
        for each in report.drawings
    ]


def settings_of(study: Study) -> list[tuple[Text, str]]:
    shown = []
    for name, field in KINDS[study.kind].settings(user=None).fields.items():
        if (value := study.inputs.get(name)) not in (None, ""):
            text = as_text(dict(getattr(field, "choices", ())).get(value, value))
            shown.append((field.label or name, text if "," in text else text.replace("\n", "; ")))
    return shown + ([(_("Rows in the table"), str(len(study.table)))] if study.table else [])


def printed(study: Study) -> HttpResponse:
    report = report_of(study)
    blocks: list[document.Block] = [document.Paragraph(report.conclusion), document.Facts(report.facts)]
    for title, picture in charts_of(report):
        blocks += [document.Heading(title), document.Picture(picture.svg, picture.description, 0.7)]
    for listing in report.listings:
        first, *others = listing.headings
        columns = [document.Column(first, 18)]
        for heading in others:
            longest_word = max(map(len, str(heading).split()))
            columns.append(document.Column(heading, max(longest_word, 10), "right"))
        rows = [document.Row(cells) for cells in listing.rows]
        blocks += [document.Heading(listing.title), document.Table(columns, rows)]
    blocks += [document.Heading(_("Bear in mind")), *map(document.Paragraph, report.notes)]
    if changes := study.changes.all():
        blocks.append(document.Heading(_("Applied")))
        blocks += [document.Paragraph(f"{as_text(each.made_at)} {each.author}: {each}") for each in changes]
    blocks += [document.Heading(_("Settings")), document.Facts(settings_of(study))]
    subtitle = " · ".join(filter(None, [study.get_kind_display(), as_text(study.created_at), study.author]))
    return download(document.render_pdf(study.name, subtitle, blocks), f"study-{study.pk}", "pdf")
