from typing import Any

from django.dispatch import receiver

from cmms.importing.journal import written_in_bulk
from directories.models import Group
from directories.signals import plan_input_changed


@receiver(written_in_bulk)
def refit_the_plant(sender: Any, **_signal: Any) -> None:
    everyone = set(Group.objects.values_list("pk", flat=True))
    plan_input_changed.send(sender, group_ids=everyone, whole_plant=True)
