"""Getting and revoking one's calendar addresses, in the browser and the API."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.response import Response

from calculations.feed.calendars import full_address
from calculations.feed.models import FeedKey
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.records.once import once


def _new_addresses(request: Any) -> dict[str, str]:
    key = FeedKey.issue(request.user)
    routes = {"my_work": "feed-my-work", "schedule": "feed-schedule"}
    return {name: full_address(request, reverse(route, args=[key])) for name, route in routes.items()}


@needs(Ability.VIEW)
@require_POST
@never_cache
def subscribe(request: SignedInRequest) -> HttpResponse:
    # Reloading the page must not end the addresses that were just copied from it.
    addresses: dict[str, str] = {}
    once(request, request.POST.get("submission"), None, lambda: addresses.update(_new_addresses(request)))
    if not addresses:
        messages.warning(request, _("The addresses were shown already. If you missed them, get new ones."))
        return redirect("account")
    context = {
        "title": _("Your calendar addresses"),
        "lead": _("In your calendar program, add a calendar “from the web” or “by URL” and paste one in."),
        "secrets": [
            (_("Work assigned to you"), addresses["my_work"]),
            (_("Schedule"), addresses["schedule"]),
        ],
    }
    return render(request, "cmms/accounts/shown_once.html", context)


@needs(Ability.VIEW)
@require_POST
def revoke(request: SignedInRequest) -> HttpResponse:
    FeedKey.objects.filter(person=request.user).delete()
    messages.success(request, _("Your calendar addresses no longer work."))
    return redirect("account")


class FeedAddresses(serializers.Serializer):
    my_work = serializers.URLField()
    schedule = serializers.URLField()


class FeedApi(ApiView):
    ability = Ability.VIEW
    repeats_safely = False  # the addresses must not be stored

    @extend_schema(request=None, responses={201: FeedAddresses})
    def post(self, request: Any) -> Response:
        """New calendar addresses for you. The earlier ones stop working."""
        return Response(_new_addresses(request), status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    def delete(self, request: Any) -> Response:
        FeedKey.objects.filter(person=request.user).delete()
        return Response(status=status.HTTP_204_NO_CONTENT)
