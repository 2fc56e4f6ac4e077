"""How a value is shown, on a page or in print."""

import datetime as dt
import math
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.db.models import Model
from django.utils import formats, timezone
from django.utils.html import conditional_escape, format_html
from django.utils.translation import gettext as _

NO_DATA = "–"


def number(value: float | Decimal | None, figures: int = 3) -> str:
    """To about `figures` significant figures; whole digits are never rounded away."""
    if value is None or not math.isfinite(value):
        return NO_DATA
    size = abs(float(value))
    if size and not 1e-6 <= size < 1e15:
        return f"{value:.{figures - 1}e}"
    places = max(0, figures - 1 - math.floor(math.log10(size))) if size else 0
    return formats.number_format(Decimal(f"{value:.{places}f}").normalize(), force_grouping=True)


def money(value: float | Decimal | None, places: int | None = None) -> str:
    """In whole units, unless the amount is small."""
    if value is None or not math.isfinite(value):
        return NO_DATA
    if places is None:
        places = 0 if abs(float(value)) >= 100 or value == int(value) else 2
    amount = formats.number_format(Decimal(f"{value:.{places}f}"), places, force_grouping=True)
    return f"{amount}\N{NO-BREAK SPACE}{settings.CURRENCY}" if settings.CURRENCY else amount


def percent(share: float | None, figures: int = 2) -> str:
    return NO_DATA if share is None else f"{number(100 * share, figures)}%"


def duration(hours: float) -> str:
    minutes = round(60 * hours)
    if minutes >= 60:
        return _("%(hours)s h") % {"hours": number(hours, 2)}
    return _("%(minutes)s min") % {"minutes": minutes or "<1"}


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, dt.datetime):
        local = timezone.localtime(value)
        # Midnight stands for a date that came with no time.
        return formats.date_format(local, "DATE_FORMAT" if local.time() == dt.time.min else "DATETIME_FORMAT")
    if isinstance(value, dt.date):
        return formats.date_format(value)
    if isinstance(value, Decimal):  # only money is stored as a decimal
        return money(value, 0 if value == int(value) else 2)
    return number(value, 6) if isinstance(value, float) else str(value)


def display(value: Any, linked: bool = True) -> str:
    """Safe HTML; a record becomes a link to its page."""
    if linked and isinstance(value, Model) and hasattr(value, "get_absolute_url"):
        return format_html('<a href="{}">{}</a>', value.get_absolute_url(), value)
    if isinstance(value, dt.date):
        return format_html('<time datetime="{}">{}</time>', value.isoformat(), as_text(value))
    return conditional_escape(value if isinstance(value, str) else as_text(value))
