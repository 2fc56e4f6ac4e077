from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from calculations.missions.models import System
from directories.models import Equipment


@receiver(post_save, sender=Equipment)
def follow_new_serial(instance: Equipment, created: bool, **_signal: Any) -> None:
    for system in [] if created else System.objects.filter(members__equipment=instance):
        if instance.serial not in system.units.splitlines():
            system.units = "\n".join(unit.serial for unit in system.equipment())
            system.save()
