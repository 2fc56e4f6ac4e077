"""The menu, and the panels that one subject adds to another's page."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.aside.asking import is_aside, panel_aside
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
    # While this holds, it is worked out aside and is some minutes old. It gets no record.
    is_slow: Callable[[SignedInRequest], bool] | None = None

    def rendered(self, request: SignedInRequest, record: Any) -> str:
        context = self.context(request, record)
        if context is None:
            return ""
        return render_to_string(self.template, {"record": record, **context}, request)

    def shown(self, request: SignedInRequest, record: Any) -> str:
        if not (self.is_slow and self.is_slow(request)):
            return self.rendered(request, record)
        piece = "" if is_aside(request) else panel_aside(request, self.template)
        if piece is None and self.slot == "body":
            return render_to_string("cmms/aside/pending.html")
        return piece or ""


_url = cache(reverse)


def menu(request: SignedInRequest) -> list[dict[str, Any]]:
    links = [link for link in declared("LINKS") if request.user.can(link.ability)]
    links.sort(key=lambda link: link.order)
    urls = {link.route: _url(link.route) for link in links}
    current = max((url for url in urls.values() if request.path.startswith(url)), key=len, default=None)
    sections: list[dict[str, Any]] = []
    for module in Module:
        items = [
            (link.label, urls[link.route], urls[link.route] == current)
            for link in links
            if link.module is module
        ]
        if items:
            label, icon = module.value
            is_open = any(item[2] for item in items) or (current is None and not sections)
            sections.append({"label": label, "icon": icon, "items": items, "is_open": is_open})
    return sections


@cache
def _panels(page: type | str, slot: str) -> list[Panel]:
    placed = (panel for panel in declared("PANELS") if (panel.page, panel.slot) == (page, slot))
    return sorted(placed, key=lambda panel: panel.order)


def render_panels(request: SignedInRequest, page: type | str, slot: str, record: Any = None) -> list[str]:
    allowed = (panel for panel in _panels(page, slot) if request.user.can(panel.ability))
    # Two panels that are both on their way say so once.
    return list(dict.fromkeys(filter(None, (panel.shown(request, record) for panel in allowed))))
