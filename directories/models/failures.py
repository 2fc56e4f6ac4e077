from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from directories.models.base import PlanInput
from directories.models.equipment import Group


class PreventedBy(models.TextChoices):
    MAINTENANCE = "maintenance", _("Maintenance")
    REPAIR = "repair", _("Current repair")
    OVERHAUL = "overhaul", _("Overhaul")
    NONE = "none", _("Nothing (accident or misuse)")


class FailureGroup(PlanInput):
    key_field = "name"

    name = models.CharField(_("name"), max_length=200, unique=True)
    prevented_by = models.CharField(
        _("prevented by"),
        max_length=20,
        choices=PreventedBy,
        blank=True,
        help_text=_("The planned work that removes the cause. Current repair if left empty."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("failure group")
        verbose_name_plural = _("failure groups")

    def __str__(self) -> str:
        return self.name

    def group_ids(self) -> Iterable[int]:
        return _groups_with_cards(failure_type__failure_group=self.pk)


class FailureType(PlanInput):
    key_field = "name"

    name = models.CharField(_("name"), max_length=200, unique=True)
    failure_group = models.ForeignKey(
        FailureGroup,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="types",
        verbose_name=_("failure group"),
    )
    prevented_by = models.CharField(
        _("prevented by"),
        max_length=20,
        choices=PreventedBy,
        blank=True,
        help_text=_("The planned work that removes the cause. If left empty, that of the failure group."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("failure type")
        verbose_name_plural = _("failure types")

    def __str__(self) -> str:
        return self.name

    def group_ids(self) -> Iterable[int]:
        return _groups_with_cards(failure_type=self.pk)

    @property
    def counts_towards(self) -> PreventedBy:
        inherited = self.failure_group.prevented_by if self.failure_group else ""
        return PreventedBy(self.prevented_by or inherited or PreventedBy.REPAIR)


def _groups_with_cards(**card: int) -> Iterable[int]:
    having = {f"equipment__cards__{path}": value for path, value in card.items()}
    return Group.objects.filter(**having).values_list("pk", flat=True).distinct()
