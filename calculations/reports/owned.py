"""A manager's records, which hold for one location or for the whole plant."""

from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.models import Record
from cmms.records.types import RecordType
from directories.models import AtLocation, Location
from directories.models.locations import locations_open_to


class ForLocation(AtLocation, Record):
    location_path: ClassVar[str] = "location"
    # Whether those limited to some locations see the records for the whole plant.
    plant_wide_is_shared: ClassVar[bool] = False

    location = models.ForeignKey(
        Location,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("location"),
        help_text=_("If left empty, the whole plant."),
    )

    class Meta:
        abstract = True

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        own = super().visible_to(user)
        return own | cls._default_manager.filter(location=None) if cls.plant_wide_is_shared else own


def require_whole_plant(user: User | None) -> None:
    if locations_open_to(user) is not None:
        raise ValidationError(_("This holds for the whole plant, and you are limited to some locations."))


class ManagersRecords(RecordType):
    write = remove = Ability.MANAGE

    def save(self, record: Any, user: User | None) -> None:
        if any(each and each.location_id is None for each in (record, record.stored())):
            require_whole_plant(user)
        record.save()

    def delete(self, record: Any, user: User | None) -> None:
        if record.location_id is None:
            require_whole_plant(user)
        record.delete()
