"""What the user says about a file."""

from dataclasses import dataclass, field

from django.db import models
from django.utils.translation import gettext_lazy as _


class IfDifferent(models.TextChoices):
    KEEP = "keep", _("Keep the stored record, and tell me")
    UPDATE = "update", _("Update the stored record")
    ADD = "add", _("Add the row as another record")


@dataclass
class Instructions:
    what: str = ""  # found from the headings if empty
    # Field: heading, or "Date + Time" for a split date, or "" to read no column. Others go by their headings.
    columns: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # field: {in the file: read as}
    create_missing: bool = False
    skip_bad_rows: bool = False
    if_different: str = IfDifferent.KEEP.value  # when a reference matches and the content does not
    date_order: str = ""
    decimal_mark: str = ""
    answers: dict[str, str] = field(default_factory=dict)  # heading: its own date order or decimal mark
    sheet: str = ""
    encoding: str = ""
