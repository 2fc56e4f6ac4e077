"""What a line of the status page is. A subject adds its own through the list CHECKS in its wiring."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cmms.subjects import declared


class Level(models.TextChoices):
    OK = "ok", gettext_lazy("Fine")
    WARNING = "warning", gettext_lazy("Warning")
    PROBLEM = "problem", gettext_lazy("Problem")


@dataclass(frozen=True)
class Check:
    name: str
    label: str
    level: Level
    summary: str
    figures: dict[str, Any] = field(default_factory=dict)  # for a monitor that reads the API
    admin_url: str = ""


def all_checks() -> list[Check]:
    """Each function in CHECKS yields its checks, or none where it does not apply."""
    return [check for find in declared("CHECKS") for check in find()]


def worst(checks: list[Check]) -> Level:
    return max((check.level for check in checks), key=list(Level).index, default=Level.OK)


def ago(moment: dt.datetime) -> str:
    if (seconds := max(0, int((timezone.now() - moment).total_seconds()))) < 60:
        return ngettext("%(count)d second ago", "%(count)d seconds ago", seconds) % {"count": seconds}
    return _("%(time)s ago") % {"time": timesince(moment)}
