from functools import partial
from typing import Any

from django.db import transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver

from repaircards.attachments.models import Attachment


@receiver(post_delete, sender=Attachment)
def remove_files(instance: Attachment, **_signal: Any) -> None:
    for stored in filter(None, (instance.file, instance.preview)):
        transaction.on_commit(partial(stored.delete, save=False))
