from django.db import models
from django.utils.translation import gettext_lazy as _


class Event(models.TextChoices):
    ASSIGNED = "assigned", _("Work assigned")
    DUE = "due", _("Work due")
    OVERDUE = "overdue", _("Work overdue")
    INTERVAL_CHANGED = "interval_changed", _("Interval changed")
    LOW_STOCK = "low_stock", _("Low stock")
    REQUEST_MADE = "request_made", _("New request")
    REQUEST_DECIDED = "request_decided", _("Request decided")
