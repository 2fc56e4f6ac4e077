from cmms.webhooks.delivering import attempt
from cmms.webhooks.models import TEST_EVENT, Delivery, Webhook


def populate() -> None:
    """Switched off, so that the demo calls nobody."""
    webhook = Webhook.objects.create(
        name="Accounting system (example)",
        url="https://erp.example.com/hooks/cmms",
        events="interval_changed, low_stock",
        is_active=False,
    )
    attempt(Delivery.objects.create(webhook=webhook, event=TEST_EVENT, data={"subject": "An example"}))
