"""One pass over a table: all of it goes in, or nothing does."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils.translation import gettext as _

from cmms.importing.instructions import Instructions
from cmms.importing.journal import Journal
from cmms.importing.pipeline.cells import read_field
from cmms.importing.pipeline.headings import columns_named
from cmms.importing.pipeline.loading import Loader, Reasons
from cmms.importing.report import LISTED, Report, shown
from cmms.importing.targets import Slot, Target, squeezed
from cmms.tables import Question, Remark, Table
from cmms.web.display import number

Progress = Callable[[float], None]  # the share that is done
PREVIEWED = 6
_PARSING_SHARE = 0.25
_IMPORT_LOCK = 0x696D7074


class Run:
    def __init__(self, target: Target, table: Table, given: Instructions, progress: Progress) -> None:
        self.target, self.table, self.given, self.progress = target, table, given, progress
        self.report = Report(rows=len(table.rows) + len(table.bad_rows))
        self.rejected: Reasons = defaultdict(list)
        self.left_out: Reasons = self.rejected
        self._values: dict[str, list[Any]] = {}

    def read(self) -> None:
        """Everything that needs no database, and so holds no lock."""
        self.report.note(self.table.notes)
        self._note_columns()
        for line, _cells, message in self.table.bad_rows:
            self.rejected[line].append(Remark(line, message))
        given = {
            name for source in (self.given.columns, self.given.constants) for name in source if source[name]
        }
        slots = [slot for slot in self.target.slots.values() if slot.name in given]
        for count, slot in enumerate(slots):
            self.progress(_PARSING_SHARE * count / len(slots))
            self._read_field(slot)
        self._preview()
        self._list_problems()
        lacking = [slot.name for slot in self.target.indispensable if slot.name not in given]
        if self.table.rows and lacking:
            self.report.lacking = lacking
            message = _(
                "Nothing says where to find: %(fields)s. Give each a column, or one value for all rows."
            )
            raise ValidationError(message % {"fields": ", ".join(lacking)})
        if self.report.questions:
            raise ValidationError(_("The file can be read in more than one way."))

    def _read_field(self, slot: Slot) -> None:
        try:
            parsed = read_field(self.target, slot, self.table, self.given)
        except Question as question:
            self.report.ask(question)
            return
        self._values[slot.name] = parsed.values
        self.report.note(parsed.notes)
        for problem in parsed.problems:
            self.rejected[problem.line or 0].append(problem)

    def _note_columns(self) -> None:
        sources = filter(None, self.given.columns.values())
        used = {column.heading for source in sources for column in columns_named(self.table, source)}
        computed = set(map(squeezed, self.target.record_type.computed))
        if unused := [
            each for each in self.table.headings if each not in used and squeezed(each) not in computed
        ]:
            self.report.note([Remark(None, _("Columns not read: %(names)s.") % {"names": ", ".join(unused)})])

    def _preview(self) -> None:
        def in_words(slot: Slot, value: Any) -> str:
            return shown(dict(slot.field.flatchoices).get(value) if slot.field.choices else value)

        slots = [self.target.slots[name] for name in self._values]
        self.report.preview = [[_("Line"), *(str(slot.label) for slot in slots)]] + [
            [str(row.line), *(in_words(slot, self._values[slot.name][index]) for slot in slots)]
            for index, row in enumerate(self.table.rows[:PREVIEWED])
        ]

    def write(self, journal: Journal, rehearsal: bool, commit: Callable[[], None]) -> None:
        """`commit` runs last inside the transaction, unless this is a rehearsal or is refused."""
        lines = [row.line for row in self.table.rows]

        def progress(count: int) -> None:
            self.progress(_PARSING_SHARE + (1 - _PARSING_SHARE) * count / len(lines))

        with transaction.atomic():
            take_turn()
            loader = Loader(self.target, self.given, self._values, journal, self.report, self.rejected)
            with journal.recording():
                loader.load(lines, progress, rehearsal)
            self.left_out = self.rejected | loader.different
            self._list_problems()
            if self.rejected and not self.given.skip_bad_rows:
                counts = {"bad": number(len(self.rejected)), "all": number(self.report.rows)}
                raise ValidationError(_("Rows with problems: %(bad)s of %(all)s.") % counts)
            if self.rejected and len(self.rejected) == self.report.rows:
                raise ValidationError(_("Every row has a problem."))
            if rehearsal:
                transaction.set_rollback(True)
            else:
                commit()

    def _list_problems(self) -> None:
        self.report.rejected = len(self.rejected)
        # One of each first, so that a thousand alike do not hide the shifted line near the end.
        firsts: dict[tuple[str, str], int] = {}
        for line in sorted(self.rejected):
            for problem in self.rejected[line]:
                firsts.setdefault((problem.column, problem.message), line)
        rare = sorted(firsts, key=lambda kind: bool(kind[0]))
        lines = list(dict.fromkeys([*(firsts[kind] for kind in rare), *sorted(self.rejected)]))[:LISTED]
        self.report.problems = [
            problem._asdict() for line in sorted(lines) for problem in self.rejected[line]
        ]


def take_turn() -> None:
    """Two imports of one file at once would each miss the other's rows. SQLite has one writer anyway."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_IMPORT_LOCK])
