from django.db import models
from django.utils.translation import gettext_lazy as _


class Caveat(models.TextChoices):
    """Why a figure is missing, or is to be read with care."""

    NO_LAW = "no_law", _("Too little data")
    NO_AGE = "no_age", _("Age unknown")
    NO_USAGE = "no_usage", _("No recent usage")
    PESSIMISTIC = "pessimistic", _("Pessimistic bound")
    ESTIMATE = "estimate", _("From your estimate")
    FEW_FAILURES = "few_failures", _("Few failures")
    EARLY_FAILURES = "early_failures", _("Early failures left out")
    AGE_ASSUMED = "age_assumed", _("May be older")
    AGE_SPANS_GAP = "age_spans_gap", _("Age spans a gap in the log")
    STALE_METER = "stale_meter", _("Meter stale")
