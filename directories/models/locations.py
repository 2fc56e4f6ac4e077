from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.models import Record


def coded_name(code: str, name: str) -> str:
    return f"{code} · {name}" if name and name != code else code


def is_own_ancestor(record: Any) -> bool:
    ancestor, seen = record.parent, set()
    while ancestor is not None and ancestor.pk not in seen:
        if record.pk is not None and ancestor.pk == record.pk:
            return True
        seen.add(ancestor.pk)
        ancestor = ancestor.parent
    return False


class Location(Record):
    class Kind(models.TextChoices):
        SITE = "site", _("Site")
        SHOP = "shop", _("Shop")
        LINE = "line", _("Line")

    key_field = "code"

    code = models.CharField(_("code"), max_length=100, unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, blank=True)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("part of")
    )
    # Whoever is listed at any location sees only those locations, and what is inside them.
    people = models.ManyToManyField(User, blank=True, related_name="locations")

    class Meta:
        ordering = ["code"]
        verbose_name = _("location")
        verbose_name_plural = _("locations")

    def __str__(self) -> str:
        return self.name or self.code

    def problems(self) -> dict[str, Any]:
        return {"parent": _("A location cannot be inside itself.")} if is_own_ancestor(self) else {}

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        locations, allowed = super().visible_to(user), locations_open_to(user)
        return locations if allowed is None else locations.filter(pk__in=allowed)

    @classmethod
    def filtered_by(cls, key: str) -> models.QuerySet[Self]:
        named = super().filtered_by(key).values_list("pk", flat=True)
        return super().visible_to(None).filter(pk__in=with_descendants(named))


def with_descendants(location_ids: Iterable[int]) -> set[int]:
    children = defaultdict(list)
    for pk, parent in Location.objects.values_list("pk", "parent"):
        children[parent].append(pk)
    found, waiting = set(), list(location_ids)
    while waiting:
        if (pk := waiting.pop()) not in found:
            found.add(pk)
            waiting += children[pk]
    return found


def locations_open_to(user: User | None) -> set[int] | None:
    """None if the person is not limited. Kept on the user object, which lives for one request."""
    if user is None:
        return None
    if not hasattr(user, "_open_locations"):
        own = list(user.locations.values_list("pk", flat=True))
        user._open_locations = with_descendants(own) if own else None  # type: ignore[attr-defined]
    return user._open_locations  # type: ignore[attr-defined]
