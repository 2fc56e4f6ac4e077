"""The changes that wait, and a person's word on each, in the browser and the API."""

import math
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet, Value
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.response import Response

from calculations.approvals.models import Verdict
from calculations.models import GroupPlan, Stream
from calculations.models.streams import Control
from calculations.resources.records import require_reach
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.inputs import Strict
from cmms.api.views import ApiView
from cmms.web.form_page import FormPage
from directories.models import Equipment
from directories.signals import plan_input_changed


def undecided(user: User | None, *controls: str) -> QuerySet[Stream]:
    """Leaves out those whose verdict the refit has yet to act on."""
    newer = Verdict.objects.filter(stream=OuterRef("pk"), pk__gt=Coalesce(OuterRef("verdict_id"), Value(0)))
    groups = Equipment.visible_to(user).values("group")
    streams = Stream.objects.filter(~Exists(newer), control__in=controls, group__in=groups)
    return streams.select_related("group", "element")


@transaction.atomic
def decide(
    user: User, stream: int, proposed_interval: float | None, approve: bool, note: str = ""
) -> Verdict:
    """`proposed_interval` is the one that the person saw."""
    list(
        GroupPlan.objects.select_for_update().filter(
            group__in=Stream.objects.filter(pk=stream).values("group")
        )
    )
    found = undecided(user, Control.WAITING, Control.DECLINED).filter(pk=stream).first()
    if found is None or not math.isclose(found.proposed_interval or 0, proposed_interval or 0):
        raise ValidationError(
            _("This change has been decided, or new cards have altered it. Look at it again.")
        )
    require_reach(found.group.equipment.all(), user)
    plan_input_changed.send(Verdict, group_ids={found.group_id})
    return Verdict.objects.create(
        stream=found, interval=found.proposed_interval, approved=approve, person=user, note=note
    )


@needs(Ability.VIEW)
def waiting_page(request: SignedInRequest) -> HttpResponse:
    streams = undecided(request.user, Control.WAITING, Control.DECLINED).order_by(
        "-control", "group__code", "pk"
    )
    return render(
        request, "calculations/approvals/waiting.html", {"title": _("Waiting changes"), "streams": streams}
    )


class VerdictForm(forms.Form):
    stream = forms.IntegerField(min_value=1, max_value=2**62)
    proposed_interval = forms.FloatField(required=False)
    approve = forms.BooleanField(required=False)
    note = forms.CharField(max_length=200, required=False)


class Decide(FormPage):
    ability = Ability.PLAN
    http_method_names = ["post"]
    form_class = VerdictForm

    def perform(self, form: VerdictForm) -> str:
        verdict = decide(self.request.user, **form.cleaned_data)
        message = _("Approved: %(stream)s.") if verdict.approved else _("Declined: %(stream)s.")
        messages.success(self.request, message % {"stream": verdict.stream})
        return reverse("waiting-changes")

    def form_invalid(self, form: VerdictForm) -> HttpResponse:
        messages.error(
            self.request, " ".join(str(each) for errors in form.errors.values() for each in errors)
        )
        return redirect("waiting-changes")


class WaitingChange(serializers.Serializer):
    stream = serializers.IntegerField(source="pk")
    group = serializers.CharField(source="group.code")
    element = serializers.CharField(source="element.code", allow_null=True)
    work = serializers.CharField()
    applied_interval = serializers.FloatField(allow_null=True)
    proposed_interval = serializers.FloatField(allow_null=True)
    control = serializers.CharField()


class ChangeVerdict(Strict):
    stream = serializers.IntegerField(min_value=1, max_value=2**62)
    proposed_interval = serializers.FloatField(allow_null=True)
    approve = serializers.BooleanField()
    note = serializers.CharField(max_length=200, required=False, allow_blank=True)


class WaitingApi(ApiView):
    takes = ()

    def required_ability(self) -> Ability:
        return Ability.PLAN if self.request.method == "POST" else Ability.VIEW

    @extend_schema(responses=WaitingChange(many=True))
    def get(self, request: Any) -> Response:
        """Changes of interval that wait or were declined. A null interval means no planned work."""
        return Response(
            WaitingChange(undecided(request.user, Control.WAITING, Control.DECLINED), many=True).data
        )

    @extend_schema(request=ChangeVerdict, responses={201: ChangeVerdict})
    def post(self, request: Any) -> Response:
        """Approve or decline a change, naming the interval that was proposed."""
        given = ChangeVerdict(data=request.data)
        given.is_valid(raise_exception=True)

        def perform() -> Any:
            decide(request.user, **given.validated_data)
            return given.data

        return self.respond_once(perform, status.HTTP_201_CREATED)
