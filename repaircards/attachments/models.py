from typing import Any, Self
from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.models import Record
from directories.models import Equipment
from repaircards.models import WorkOrder
from repaircards.requests.models import Request

OWNERS: dict[str, Any] = {"equipment": Equipment, "order": WorkOrder, "request": Request}


def stored_name(attachment: "Attachment", sent_name: str) -> str:
    """Nothing that a user typed becomes part of a path."""
    name = uuid4().hex
    return f"attachments/{name[:2]}/{name}"


def owners_visible_to(field: str, user: User | None) -> models.QuerySet:
    owners = OWNERS[field].visible_to(user)
    return owners if field == "request" or user is None or user.can(Ability.VIEW) else owners.none()


class Attachment(Record):
    """A file on exactly one unit, work order or request."""

    equipment = models.ForeignKey(
        Equipment, models.PROTECT, null=True, blank=True, related_name="attachments", verbose_name=_("unit")
    )
    order = models.ForeignKey(
        WorkOrder,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="attachments",
        verbose_name=_("work order"),
    )
    request = models.ForeignKey(
        Request, models.PROTECT, null=True, blank=True, related_name="attachments", verbose_name=_("request")
    )
    name = models.CharField(_("name"), max_length=255)
    size = models.PositiveIntegerField(_("size in bytes"))
    # Set only from what the bytes are, never from the name or the sender's word.
    image_type = models.CharField(_("image type"), max_length=20, blank=True)
    file = models.FileField(upload_to=stored_name)
    preview = models.FileField(upload_to=stored_name, blank=True)
    uploaded_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="attachments", verbose_name=_("added by")
    )

    class Meta:
        ordering = ["id"]
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.owner.get_absolute_url()

    @property
    def owner(self) -> Any:
        return self.equipment or self.order or self.request

    def may_be_removed_by(self, user: User) -> bool:
        """A planner may; so may its sender, until a planner has relied on it."""
        closed = self.order is not None and self.order.status == WorkOrder.Status.CLOSED
        decided = self.request is not None and not self.request.is_waiting
        own = self.uploaded_by_id == user.pk and user.can(Ability.REQUEST)
        return user.can(Ability.PLAN) or (own and not closed and not decided)

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        seen = (Q(**{f"{field}__in": owners_visible_to(field, user).values("pk")}) for field in OWNERS)
        return super().visible_to(user).filter(Q(*seen, _connector=Q.OR))


def shown_with(owner: Any) -> Q:
    """An order also shows the files of the requests behind it, and a request those merged into it."""
    if isinstance(owner, WorkOrder):
        return Q(order=owner) | Q(request__order=owner)
    if isinstance(owner, Request):
        return Q(request=owner) | Q(request__merged_into=owner)
    return Q(equipment=owner)
