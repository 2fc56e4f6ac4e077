from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability


class Event(models.TextChoices):
    ASSIGNED = "assigned", _("Work assigned")
    DUE = "due", _("Work due")
    OVERDUE = "overdue", _("Work overdue")
    INTERVAL_CHANGED = "interval_changed", _("Interval changed")
    LOW_STOCK = "low_stock", _("Low stock")
    REQUEST_MADE = "request_made", _("New request")
    REQUEST_DECIDED = "request_decided", _("Request decided")


class Channel(models.TextChoices):
    EMAIL = "email", _("In the app and by e-mail")
    APP = "app", _("In the app only")
    OFF = "off", _("Off")


_CONCERNS = {
    Event.ASSIGNED: Ability.WORK,
    Event.DUE: Ability.WORK,
    Event.OVERDUE: Ability.WORK,
    Event.REQUEST_DECIDED: Ability.REQUEST,
}


def events_for(person: User) -> list[Event]:
    """Those that the person's role can be told of."""
    return [event for event in Event if person.can(_CONCERNS.get(event, Ability.PLAN))]


def channel_for(person: User, event: Event) -> str:
    return person.notice_choices.get(event, Channel.EMAIL)
