"""The six roles, and what each may do."""

from enum import StrEnum, auto

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    REQUESTER = "requester", _("Requester")
    TECHNICIAN = "technician", _("Technician")
    PLANNER = "planner", _("Planner")
    MANAGER = "manager", _("Manager")
    VIEWER = "viewer", _("Viewer")
    ADMIN = "admin", _("Admin")


class Ability(StrEnum):
    PUBLIC = auto()  # needs no login
    SIGNED_IN = auto()
    REQUEST = auto()  # ask for work
    VIEW = auto()  # read the plant's records and plans
    WORK = auto()  # report failures, record work, readings and parts used
    PLAN = auto()  # edit directories, import, issue and move work
    MANAGE = auto()  # approve plans, set norms and budgets
    ADMIN = auto()  # people and integrations


_EVERYONE = frozenset({Ability.PUBLIC, Ability.SIGNED_IN})
_CREW = _EVERYONE | {Ability.REQUEST, Ability.VIEW, Ability.WORK}

ABILITIES: dict[str, frozenset[Ability]] = {
    Role.REQUESTER: _EVERYONE | {Ability.REQUEST},
    Role.VIEWER: _EVERYONE | {Ability.VIEW},
    Role.TECHNICIAN: _CREW,
    Role.PLANNER: _CREW | {Ability.PLAN},
    Role.MANAGER: _CREW | {Ability.PLAN, Ability.MANAGE},
    Role.ADMIN: frozenset(Ability),
}
