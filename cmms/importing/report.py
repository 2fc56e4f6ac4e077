"""What an import did, or would do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cmms.tables import Question, Remark, cell_text
from cmms.tables.text import shortened
from cmms.web.display import as_text, number

LISTED = 200
LISTED_PER_COLUMN = 20
LISTED_LINES = 10


@dataclass
class Report:
    """Each row is counted once: as added, updated, present, different or rejected."""

    rows: int = 0
    added: int = 0
    updated: int = 0
    present: int = 0
    different: int = 0
    rejected: int = 0
    created: dict[str, list[str]] = field(default_factory=dict)  # what the rows mention, by type
    refusal: str = ""  # why nothing is imported
    lacking: list[str] = field(default_factory=list)  # fields that need a column or a value
    questions: list[dict[str, Any]] = field(default_factory=list)
    problems: list[dict[str, Any]] = field(default_factory=list)
    changes: list[dict[str, Any]] = field(default_factory=list)  # of updated and different rows
    notes: list[dict[str, Any]] = field(default_factory=list)
    preview: list[list[str]] = field(default_factory=list)  # labels, then the first rows as understood

    @property
    def summary(self) -> str:
        counts = [
            (_("%(count)s added"), self.added),
            (_("%(count)s updated"), self.updated),
            (_("%(count)s already there"), self.present),
            (_("%(count)s different from what is stored, and left out"), self.different),
            (_("%(count)s rejected"), self.rejected),
        ]
        said = [counts[0], *(each for each in counts[1:] if each[1])]
        return ", ".join(words % {"count": number(count)} for words, count in said)

    def ask(self, question: Question) -> None:
        asked = {"column": question.column, "option": question.option, "message": question.message}
        self.questions.append(asked | {"choices": [str(choice) for choice in question.choices]})

    def note(self, remarks: Iterable[Remark]) -> None:
        """A note that recurs all down a column must not crowd out the others."""
        by_column = defaultdict(list)
        for remark in _said_once(remarks):
            by_column[remark.column].append(remark)
        for column, alike in by_column.items():
            most = LISTED_PER_COLUMN if column else LISTED
            self.notes += [remark._asdict() for remark in alike[:most]]
            if len(alike) > most:
                message = _("Further notes like these: %(count)s.") % {"count": number(len(alike) - most)}
                self.notes.append(Remark(None, message, column)._asdict())

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def _said_once(remarks: Iterable[Remark]) -> Iterator[Remark]:
    """Identical remarks become the first of them, which names the lines of the others."""
    identical = defaultdict(list)
    for remark in remarks:
        identical[remark.column, remark.message].append(remark)
    for first, *others in identical.values():
        if lines := [str(other.line) for other in others if other.line]:
            also = ngettext(
                "The same on line %(lines)s.", "The same on %(count)s more lines (%(lines)s).", len(lines)
            )
            listed = ", ".join(lines[:LISTED_LINES]) + (", …" if len(lines) > LISTED_LINES else "")
            also %= {"count": number(len(lines)), "lines": listed}
            yield first._replace(message=f"{first.message} {also}")
        else:
            yield first


def shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    # Rounded for display, two different numbers could look the same.
    is_figure = isinstance(value, int | float | Decimal) and not isinstance(value, bool)
    return shortened(cell_text(value) if is_figure else as_text(value))


def located(remark: dict[str, Any]) -> str:
    """A remark as one line of text."""
    place = [
        _("line %(line)s") % remark if remark["line"] else "",
        _("column “%(column)s”") % remark if remark["column"] else "",
    ]
    where = ", ".join(filter(None, place))
    return f"{where}: {remark['message']}" if where else remark["message"]
