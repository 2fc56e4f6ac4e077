"""Who may hear about something."""

from django.db.models import Q, QuerySet

from cmms.accounts.models import User
from cmms.accounts.roles import ABILITIES, Ability
from directories.models import Equipment, Group, Location


def people_who_can(ability: Ability, at: Equipment | Group | Location | None = None) -> QuerySet[User]:
    """The active people with this ability; with `at`, those who see it, or any unit of a group."""
    roles = [role for role, abilities in ABILITIES.items() if ability in abilities]
    people = User.objects.filter(is_active=True, role__in=roles)
    if at is None:
        return people
    return people.filter(Q(locations=None) | Q(locations__in=_locations_around(at))).distinct()


def _locations_around(at: Equipment | Group | Location) -> set[int]:
    places: set[int | None]
    if isinstance(at, Group):
        places = set(at.equipment.values_list("location", flat=True))
    else:
        places = {at.location_id if isinstance(at, Equipment) else at.pk}
    parents = dict(Location.objects.values_list("pk", "parent"))
    found = set()
    for place in places:
        while place is not None and place not in found:
            found.add(place)
            place = parents[place]
    return found
