"""Sending notices by e-mail. Headers hold only the product's own words; people's text is in the body."""

from collections import defaultdict
from collections.abc import Sequence

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.notifications.models import Mail, Notice

LISTED_IN_ONE_MAIL = 50


def send_waiting_mail() -> None:
    """All that waits for one person goes in one message."""
    waiting = defaultdict(list)
    for mail in Mail.due().select_related("notice__person"):
        waiting[mail.notice.person].append(mail)
    for person, mails in waiting.items():
        if not (claimed := [mail for mail in mails if mail.claim()]):
            continue
        obstacle = _obstacle(person)
        problem = obstacle or send_to(person, *_compose([mail.notice for mail in claimed]))
        for mail in claimed:
            mail.record_attempt(problem, retry=not obstacle)


def send_test_mail(person: User) -> None:
    """At once, so that the mail server's answer can be shown."""
    body = _("This is a test. Notifications will reach you at this address.")
    if problem := _obstacle(person) or send_to(person, _("Test message"), body):
        raise ValidationError(problem)


def _obstacle(person: User) -> str:
    if not settings.EMAIL_HOST:
        return _("No mail server is set. Set CMMS_EMAIL_URL and CMMS_EMAIL_FROM, and restart.")
    if not (person.is_active and person.email):
        return _("%(person)s has no e-mail address, or is not active.") % {"person": person}
    return ""


def _compose(notices: Sequence[Notice]) -> tuple[str, str]:
    subject = ", ".join(dict.fromkeys(notice.get_event_display() for notice in notices))
    paragraphs = [_with_link(notice.subject, notice.url) for notice in notices[:LISTED_IN_ONE_MAIL]]
    if (rest := len(notices) - LISTED_IN_ONE_MAIL) > 0:
        paragraphs.append(_("More notifications in the app: %(count)d.") % {"count": rest})
    paragraphs.append(_("You choose what is sent to you under Settings, Your account."))
    return subject, "\n\n".join(paragraphs)


def _with_link(text: str, path: str) -> str:
    return f"{text}\n{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else text


def send_to(person: User, subject: str, body: str) -> str:
    """The problem, or nothing if the mail server took the message."""
    headers = {"Auto-Submitted": "auto-generated"}
    try:
        EmailMessage(f"Adaptive CMMS: {subject}", body, to=[person.email], headers=headers).send()
    except (OSError, ValueError) as problem:  # smtplib's errors are OSErrors
        return _("The message could not be sent: %(cause)s") % {"cause": problem}
    return ""
