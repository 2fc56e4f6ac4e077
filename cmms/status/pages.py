"""The status page, its twin in the API, and the health route."""

from typing import Any

from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.background.duties import Duty, duties
from cmms.background.traces import Turns
from cmms.status.checks import Level, all_checks, worst
from cmms.status.worker_checks import DutyState, state_of


def status_for(user: User) -> dict[str, Any]:
    checks = all_checks()
    most_frequent_first = sorted(duties().values(), key=lambda duty: duty.every_seconds)
    return {
        "level": worst(checks),
        "checks": checks,
        "duties": [_row(duty, user) for duty in most_frequent_first],
    }


def _row(duty: Duty, user: User) -> dict[str, Any]:
    turns = Turns.of(duty.name)
    return vars(turns) | {
        "state": state_of(duty, turns),
        "every_seconds": duty.every_seconds,
        # An error may quote any record, or the address of a server.
        "problem": turns.problem if user.can(Ability.ADMIN) else "",
    }


@needs(Ability.PLAN)
def status_page(request: SignedInRequest) -> HttpResponse:
    return render(request, "cmms/status/page.html", status_for(request.user) | {"title": _("System status")})


class StatusCheck(serializers.Serializer):
    name = serializers.CharField()
    level = serializers.ChoiceField(Level.choices)
    summary = serializers.CharField()
    figures = serializers.DictField()


class StatusDuty(serializers.Serializer):
    name = serializers.CharField()
    state = serializers.ChoiceField(DutyState.choices)
    every_seconds = serializers.FloatField()
    started_at = serializers.DateTimeField(allow_null=True)
    finished_at = serializers.DateTimeField(allow_null=True)
    failed_at = serializers.DateTimeField(allow_null=True)
    problem = serializers.CharField(allow_blank=True, help_text="The last error. Empty unless an admin asks.")


class SystemStatus(serializers.Serializer):
    level = serializers.ChoiceField(Level.choices, help_text="The worst of the checks.")
    checks = StatusCheck(many=True)
    duties = StatusDuty(many=True)


class StatusApi(ApiView):
    ability = Ability.PLAN
    takes = ()

    @extend_schema(responses=SystemStatus)
    def get(self, request: Any) -> Response:
        """The worker's heartbeat, the age of the plan, and whatever else the status page shows."""
        return Response(SystemStatus(status_for(request.user)).data)


@never_cache
@needs(Ability.PUBLIC)
def health(request: HttpRequest) -> HttpResponse:
    """Whether cards can be taken in. That needs neither Redis nor a worker."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
