import pytest

from calculations.models import Stream
from cmms.status.service_checks import messages
from cmms.webhooks.models import Delivery, Webhook
from repaircards.models import Card

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_plant")]


def test_the_demo_has_streams_that_shorten_lengthen_run_to_failure_and_lack_data():
    streams = Stream.objects.all()
    factors = [
        each.applied_interval / each.current_interval
        for each in streams
        if each.applied_interval and each.current_interval
    ]
    assert min(factors) < 0.9 < 1.1 < max(factors)
    assert {each.decision for each in streams} == {"interval", "run_to_failure", "insufficient_data"}


def test_every_demo_card_is_possible():
    assert not [card for card in Card.objects.select_related("equipment", "element") if card.problems()]


def test_the_demo_has_no_message_that_failed_and_none_to_send():
    assert [(check.name, check.level) for check in messages()] == [("webhooks", "ok")]
    assert not Delivery.due().exists()
    assert not Webhook.objects.filter(is_active=True).exists()
