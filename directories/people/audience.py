"""Who may hear about something."""

from django.db.models import Q, QuerySet

from cmms.accounts.models import User
from cmms.accounts.roles import ABILITIES, Ability
from directories.models import Equipment, Location


def people_who_can(ability: Ability, at: Equipment | Location | None = None) -> QuerySet[User]:
    """The active people with this ability who may see the unit or location; without one, all of them."""
    roles = [role for role, abilities in ABILITIES.items() if ability in abilities]
    people = User.objects.filter(is_active=True, role__in=roles)
    if at is None:
        return people
    place = at.location if isinstance(at, Equipment) else at
    enclosing = set()
    while place is not None and place.pk not in enclosing:
        enclosing.add(place.pk)
        place = place.parent
    return people.filter(Q(locations=None) | Q(locations__in=enclosing)).distinct()
