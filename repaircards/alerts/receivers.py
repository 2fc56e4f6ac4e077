from typing import Any

from django.db.models.signals import post_save, pre_save
from django.dispatch import receiver

from repaircards.alerts.orders import announce_assignment
from repaircards.alerts.requests import announce_decision, announce_request
from repaircards.models import WorkOrder
from repaircards.requests.models import Request


@receiver(pre_save, sender=WorkOrder)
def note_new_assignee(instance: Any, **_signal: Any) -> None:
    unchanged = WorkOrder.objects.filter(pk=instance.pk, assignee=instance.assignee_id)
    instance._is_newly_assigned = instance.assignee_id is not None and not unchanged.exists()


@receiver(post_save, sender=WorkOrder)
def tell_new_assignee(instance: Any, **_signal: Any) -> None:
    if instance._is_newly_assigned and instance.status in WorkOrder.UNFINISHED:
        announce_assignment(instance)


@receiver(pre_save, sender=Request)
def note_new_status(instance: Any, **_signal: Any) -> None:
    instance._has_new_status = not Request.objects.filter(pk=instance.pk, status=instance.status).exists()


@receiver(post_save, sender=Request)
def tell_of_request(instance: Any, **_signal: Any) -> None:
    if instance._has_new_status:
        (announce_request if instance.is_waiting else announce_decision)(instance)
