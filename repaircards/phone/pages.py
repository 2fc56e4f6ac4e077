"""What makes the site an app: its manifest, its service worker, and the page shown with no signal."""

import json
from collections import defaultdict
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from directories.assets.size import are_many
from directories.models import Element, Equipment

ICON_SIZES = (192, 512)
MOST_UNITS_KEPT = 1000


@needs(Ability.PUBLIC)
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": static(f"repaircards/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": purpose,
        }
        for size in ICON_SIZES
        for purpose in ("any", "maskable")
    ]
    app = {
        "name": "Adaptive CMMS",
        "short_name": "CMMS",
        "start_url": reverse("home"),
        "display": "standalone",
        "theme_color": "#1f5fbf",
        "background_color": "#f4f6f8",
        "icons": icons,
    }
    return JsonResponse(app, content_type="application/manifest+json")


@needs(Ability.PUBLIC)
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """A worker serves only the paths below its own, so this one is at the root."""
    scripts = [static("repaircards/outbox.js"), static("repaircards/worker.js")]
    return HttpResponse(
        f"importScripts(...{json.dumps(scripts)});", content_type="text/javascript; charset=utf-8"
    )


@needs(Ability.SIGNED_IN)
@never_cache
def session(request: SignedInRequest) -> HttpResponse:
    """A kept report's own token may have expired, and somebody else may have signed in since."""
    return JsonResponse({"user": request.user.pk, "token": get_token(request)})


@needs(Ability.REQUEST)
@never_cache
def offline(request: SignedInRequest) -> HttpResponse:
    """A report form that needs nothing more from the server. The phone keeps a copy of it."""
    units = Equipment.visible_to(request.user).exclude(retired_on__lte=timezone.localdate())
    elements: dict[int, list[Any]] = defaultdict(list)
    reports_failures = request.user.can(Ability.WORK)
    lists_units = not are_many(units, MOST_UNITS_KEPT)
    if reports_failures and lists_units:
        for element in Element.objects.filter(group__in=units.values("group")):
            elements[element.group_id].append([element.key, str(element)])
    context = {
        "title": _("Report a failure") if reports_failures else _("Report a problem"),
        "reports_failures": reports_failures,
        "lists_units": lists_units,
        "units": units,
        "elements": elements,
    }
    return render(request, "repaircards/phone/offline.html", context)
