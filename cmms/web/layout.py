"""The menu, and the panels that one subject adds to another's page."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.subjects import declared
from cmms.text import Text

HOME = "home"


class Module(Enum):
    CARDS = (_("Repair Cards"), "clipboard-list")
    CALCULATIONS = (_("Calculations"), "chart-line")
    DIRECTORIES = (_("Directories"), "library")
    SETTINGS = (_("Settings"), "settings")


@dataclass(frozen=True)
class Link:
    module: Module
    order: int
    label: Text
    route: str
    ability: Ability = Ability.VIEW


@dataclass(frozen=True)
class Panel:
    """A piece of the home page or of a model's detail page. Its context is None to leave it out."""

    page: type | str  # a model, HOME, or a name that a template passes to {% panels %}
    order: int
    template: str
    context: Callable[[SignedInRequest, Any], dict[str, Any] | None] = lambda request, record: {}
    ability: Ability = Ability.VIEW
    slot: str = "body"  # or "actions" (buttons beside the title), or "notices" (above everything)


def menu(request: SignedInRequest) -> list[dict[str, Any]]:
    links = sorted(declared("LINKS"), key=lambda link: link.order)
    urls = {link: reverse(link.route) for link in links if request.user.can(link.ability)}
    current = max((url for url in urls.values() if request.path.startswith(url)), key=len, default=None)
    sections: list[dict[str, Any]] = []
    for module in Module:
        items = [(link.label, url, url == current) for link, url in urls.items() if link.module is module]
        if items:
            label, icon = module.value
            is_open = any(item[2] for item in items) or (current is None and not sections)
            sections.append({"label": label, "icon": icon, "items": items, "is_open": is_open})
    return sections


def render_panels(request: SignedInRequest, page: type | str, slot: str, record: Any = None) -> list[str]:
    pieces: list[str] = []
    for panel in sorted(declared("PANELS"), key=lambda panel: panel.order):
        if (panel.page, panel.slot) == (page, slot) and request.user.can(panel.ability):
            context = panel.context(request, record)
            if context is not None:
                pieces.append(render_to_string(panel.template, {"record": record, **context}, request))
    return pieces
