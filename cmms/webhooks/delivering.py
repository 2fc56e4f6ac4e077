"""Queueing deliveries, and the worker's part in making them."""

import datetime as dt
import json
import time
from http.client import HTTPException
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.background.duties import wake
from cmms.notifications.events import Event
from cmms.webhooks.models import TEST_EVENT, Delivery, Webhook
from cmms.webhooks.posting import PrivateAddress, post

DUTY = "deliver-webhooks"
KEPT_FOR = dt.timedelta(days=30)


def queue_deliveries(event: Event, data: dict[str, Any]) -> None:
    for webhook in Webhook.objects.filter(is_active=True):
        if webhook.wants(event):
            _queue(webhook, event=event, data=data)


def queue_test(webhook: Webhook) -> Delivery:
    return _queue(webhook, event=TEST_EVENT, data={"subject": _("A test from Adaptive CMMS")})


def queue_again(delivery: Delivery) -> Delivery:
    """The same message, with its id, so that a receiver which did get it can tell."""
    if delivery.state == Delivery.State.WAITING:
        raise ValidationError(_("This delivery is still being tried."))
    return _queue(delivery.webhook, event=delivery.event, data=delivery.data, message_id=delivery.message_id)


def _queue(webhook: Webhook, **message: Any) -> Delivery:
    if not webhook.is_active:
        raise ValidationError(_("The webhook is switched off."))
    delivery = Delivery.objects.create(webhook=webhook, **message)
    wake(DUTY)
    return delivery


def deliver_waiting() -> None:
    unreachable = set()
    for delivery in Delivery.due():
        # One receiver that is down must not hold up the others with a timeout for each of its messages.
        if delivery.webhook_id in unreachable and delivery.event != TEST_EVENT:
            continue
        if delivery.claim() and not attempt(delivery):
            unreachable.add(delivery.webhook_id)


def attempt(delivery: Delivery) -> bool:
    """Try once and record the outcome. False if the receiver could not be reached."""
    retry = delivery.event != TEST_EVENT
    if not delivery.webhook.is_active:
        delivery.record_attempt(_("The webhook is switched off."), retry=False)
        return True
    try:
        status = _post_signed(delivery)
    except PrivateAddress as refusal:
        delivery.record_attempt(str(refusal), retry=False)
    except (OSError, HTTPException) as problem:
        # A garbled answer is the receiver's text, and stays out of the log.
        cause = problem if isinstance(problem, OSError) else type(problem).__name__
        delivery.record_attempt(_("No answer: %(cause)s") % {"cause": cause}, retry=retry)
        return False
    else:
        delivery.record_attempt(_problem_with(status), retry=retry)
    return True


def _post_signed(delivery: Delivery) -> int:
    webhook, body = delivery.webhook, json.dumps(delivery.message).encode()
    message_id, timestamp = str(delivery.message_id), str(int(time.time()))
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Adaptive-CMMS",
        "webhook-id": message_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": webhook.secret().sign(message_id, timestamp, body),
    }
    return post(webhook.url, body, headers, allow_private=webhook.allow_private)


def _problem_with(status: int) -> str:
    if 200 <= status < 300:
        return ""
    if 300 <= status < 400:
        return _("The receiver answered %(status)d, a redirect. Enter the final address.") % {
            "status": status
        }
    return _("The receiver answered %(status)d.") % {"status": status}


def forget_old_deliveries() -> None:
    old = Delivery.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
    old.exclude(state=Delivery.State.WAITING).delete()
