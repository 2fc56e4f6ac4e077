from cmms.webhooks.models import TEST_EVENT, Delivery, Webhook


def populate() -> None:
    """The demo calls nobody: the webhook is off, its name can never resolve, and its delivery is made up."""
    webhook = Webhook.objects.create(
        name="Accounting system (example)",
        url="https://erp.example.invalid/hooks/cmms",
        events="interval_changed, low_stock",
        is_active=False,
    )
    Delivery.objects.create(
        webhook=webhook,
        event=TEST_EVENT,
        data={"subject": "A synthetic example"},
        state=Delivery.State.SENT,
        attempts=1,
        next_try_at=None,
    )
