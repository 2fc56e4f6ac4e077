"""The demo plant's requests: one of each outcome."""

import datetime as dt

from django.utils import timezone

from cmms.accounts.models import User
from directories.models import Equipment
from repaircards.models import WorkOrder
from repaircards.requests import actions
from repaircards.requests.models import Request

ORDER = 21


def populate() -> None:
    requester = User.objects.get(username="requester")

    def ask(serial: str, hours_ago: int, description: str) -> Request:
        request = Request(equipment=Equipment.objects.get(serial=serial), description=description)
        request.noticed_at = timezone.now().replace(second=0, microsecond=0) - dt.timedelta(hours=hours_ago)
        actions.save_request(request, requester)
        return request

    actions.decline(
        ask("M-103", 120, "The casing feels warm"), "It measures 52 °C, which is normal under load."
    )
    lamp = ask("C-101", 50, "The lamp on the control panel is dead")
    actions.accept(
        lamp, is_failure=False, priority=WorkOrder.Priority.LOW, answer="We will change it this week."
    )
    fan = ask("F-104", 2, "Steam is building up under the hood")
    actions.merge(fan, fan.equipment.orders.get(kind="failure"))
    ask("P-103", 1, "A puddle under the pump, dripping from the shaft")
