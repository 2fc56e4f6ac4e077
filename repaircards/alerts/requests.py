"""Requests that are made and decided."""

from collections.abc import Iterable

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.notifications.events import Event
from cmms.notifications.sending import except_the_author, notify
from directories.people.audience import people_who_can
from repaircards.requests.models import Request


def announce_request(request: Request) -> None:
    wording = _("%(unit)s has stopped: %(problem)s") if request.stopped else _("%(unit)s: %(problem)s")
    _announce(Event.REQUEST_MADE, request, people_who_can(Ability.PLAN, request.equipment), wording)


def announce_decision(request: Request) -> None:
    wordings: dict[str, str] = {
        Request.Status.ACCEPTED: _("Accepted: “%(problem)s” on %(unit)s. %(answer)s"),
        Request.Status.MERGED: _("Already known: “%(problem)s” on %(unit)s. %(answer)s"),
        Request.Status.DECLINED: _("Declined: “%(problem)s” on %(unit)s. %(answer)s"),
    }
    seeing = people_who_can(Ability.SIGNED_IN, request.equipment)
    maker = [person for person in seeing if person == request.requested_by]
    _announce(Event.REQUEST_DECIDED, request, maker, wordings[request.status])


def _announce(event: Event, request: Request, people: Iterable[User], wording: str) -> None:
    problem, answer = (Truncator(text).chars(120) for text in (request.description, request.answer))
    subject = wording % {"unit": request.equipment, "problem": problem, "answer": answer}
    data = {
        "request": request.pk,
        "equipment": request.equipment.serial,
        "requested_by": request.requested_by and request.requested_by.username,
        "order": request.order_id,
        **{name: getattr(request, name) for name in ("description", "stopped", "status", "answer")},
    }
    notify(event, except_the_author(people), subject.strip(), request.get_absolute_url(), data=data)
