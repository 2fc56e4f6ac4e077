from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.response import Response

from calculations.issuing.actions import held_jobs, issue_held, save_policy
from calculations.issuing.models import IssuingPolicy
from calculations.issuing.selection import Hold
from cmms.accounts.roles import Ability
from cmms.api.inputs import Items, Strict
from cmms.api.serializers import RecordSerializer
from cmms.api.views import ApiView
from cmms.aside.asking import aside
from directories.assets.size import are_many_to_list
from directories.models import Equipment


class PolicySerializer(RecordSerializer):
    class Meta:
        model = IssuingPolicy
        fields = ("enabled", "lead_days", "most_at_once", "version")


class HeldJob(serializers.Serializer):
    job = serializers.IntegerField()
    equipment = serializers.CharField()
    due_on = serializers.DateField()
    reason = serializers.ChoiceField(Hold.choices)


class ChosenJobs(Strict):
    jobs = Items(child=serializers.IntegerField(), required=False)


class IssuedOrders(serializers.Serializer):
    orders = serializers.ListField(child=serializers.IntegerField())


class PolicyApi(ApiView):
    ability = Ability.PLAN
    takes = ()

    @extend_schema(responses=PolicySerializer)
    def get(self, request: Any) -> Response:
        """Whether jobs become work orders by themselves, and how far ahead."""
        return Response(PolicySerializer(IssuingPolicy.load()).data)

    @extend_schema(request=PolicySerializer, responses=PolicySerializer)
    def patch(self, request: Any) -> Response:
        def perform() -> Any:
            policy = PolicySerializer(IssuingPolicy.load(), data=request.data, partial=True).build()
            save_policy(policy, request.user)
            return PolicySerializer(policy).data

        return self.respond_once(perform)


class HeldApi(ApiView):
    ability = Ability.PLAN
    takes = ()

    @extend_schema(responses=HeldJob(many=True))
    def get(self, request: Any) -> HttpResponse:
        """The due jobs that wait for a planner's word."""
        if are_many_to_list(Equipment.objects.all()) and (answer := aside(request)):
            return answer
        held = [
            {"job": job.pk, "equipment": job.equipment.serial, "due_on": job.due_on, "reason": hold}
            for job, hold in held_jobs(request.user)
        ]
        return Response(HeldJob(held, many=True).data)

    @extend_schema(request=ChosenJobs, responses={201: IssuedOrders})
    def post(self, request: Any) -> Response:
        """Issue the chosen jobs that wait, or with no choice, all of them."""
        given = ChosenJobs(data=request.data)
        given.is_valid(raise_exception=True)
        chosen = given.validated_data.get("jobs")
        return self.respond_once(
            lambda: {"orders": [order.pk for order in issue_held(request.user, chosen)]},
            status.HTTP_201_CREATED,
        )
