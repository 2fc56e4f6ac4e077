import uuid
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.importing.instructions import Instructions
from cmms.importing.report import Report
from cmms.subjects import declared


class Import(models.Model):
    """A file on its way in, and afterwards the account of what it did."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Checking")
        CHECKED = "checked", _("Not imported")
        IMPORTING = "importing", _("Importing")
        DONE = "done", _("Imported")
        UNDONE = "undone", _("Undone")

    WAITING = (State.CHECKING, State.IMPORTING)

    token = models.UUIDField(default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")  # None: the command line
    file_name = models.CharField(_("file"), max_length=255)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.CHECKING, db_index=True)
    what = models.CharField(max_length=100, blank=True)
    proposing = models.BooleanField(default=False)  # the next check may offer values that no heading proves
    attempts = models.PositiveSmallIntegerField(default=0)
    instructions = models.JSONField(default=dict)
    survey = models.JSONField(default=dict)
    findings = models.JSONField(default=dict)
    journal = models.JSONField(default=list)
    aliases = models.JSONField(default=list)  # rows that saving altered, each as its digest and its record
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    finished_at = models.DateTimeField(_("finished"), null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import-detail", args=[self.pk])

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet["Import"]:
        """Someone who sees part of the plant sees only their own files, as others may cover all of it."""
        from cmms.importing.targets import targets

        imports = cls._default_manager.select_related("user").defer("journal", "aliases")
        if user is None:
            return imports
        imports = imports.filter(what__in=["", *targets(user)])
        is_limited = any(limits(user) for limits in declared("SCOPE_LIMITS"))
        return imports.filter(user=user) if is_limited else imports

    @property
    def given(self) -> Instructions:
        return Instructions(**self.instructions)

    @property
    def report(self) -> Report:
        return Report(**self.findings)

    @property
    def reason(self) -> str:
        """What the history of its records says."""
        return _("Imported from %(file)s") % {"file": self.file_name}

    @property
    def is_waiting(self) -> bool:
        return self.state in self.WAITING

    @property
    def folder(self) -> Path:
        return Path(settings.MEDIA_ROOT) / "imports" / self.token.hex

    @property
    def source(self) -> Path:
        return self.folder / "source"

    @property
    def rejected_file(self) -> Path:
        return self.folder / "rejected.csv"

    # Progress lives in a file, since nobody sees what the import's open transaction writes.
    @property
    def percent_done(self) -> int:
        try:
            return int((self.folder / "progress").read_text())
        except (OSError, ValueError):
            return 0

    def show_progress(self, share: float) -> None:
        (self.folder / "progress").write_text(str(int(100 * share)))

    def added(self, model: Any) -> list[tuple[int, int]]:
        """The runs of ids of that model which this import created, each as first and last."""
        runs: list[tuple[int, int]] = []
        for entry in self.journal:
            if entry["model"] == model._meta.label and "first" in entry:
                follows = runs and runs[-1][1] == entry["first"] - 1
                runs.append((runs.pop()[0] if follows else entry["first"], entry["last"]))
        return runs


class SavedMapping(models.Model):
    """Instructions for a file that comes again, such as a monthly export."""

    name = models.CharField(_("name"), max_length=100, unique=True)
    headings = models.JSONField(default=list)
    instructions = models.JSONField(default=dict)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
