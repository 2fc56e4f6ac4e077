from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.engine.missions.outlook import Method
from calculations.engine.missions.planning import risk_curve
from calculations.missions.actions import order_work
from calculations.missions.fleet import work_of
from calculations.missions.planning import Preparation, Verdict, prepare
from calculations.residual.api import UnitElementSerializer
from cmms.accounts.roles import Ability
from cmms.api.inputs import Strict
from cmms.api.serializers import Key
from repaircards.models import WorkOrder


def _figure() -> serializers.FloatField:
    return serializers.FloatField(allow_null=True)


class MissionReplacement(UnitElementSerializer):
    cost = _figure()
    chance = serializers.FloatField()
    restoration = serializers.FloatField()


class PlannedWork(serializers.Serializer):
    equipment = Key()
    element = Key(allow_null=True)
    work = serializers.CharField()
    due_on = serializers.DateField()
    order = serializers.IntegerField(allow_null=True)


class OneMoreSpare(serializers.Serializer):
    reachable = serializers.BooleanField()
    risk_before = serializers.FloatField()
    replacements = serializers.IntegerField()
    saving = _figure()


class RiskPoint(serializers.Serializer):
    cost = serializers.FloatField()
    risk = serializers.FloatField()


class MissionPlanSerializer(serializers.Serializer):
    starts_on = serializers.DateField()
    due_on = serializers.DateField()
    verdict = serializers.ChoiceField(Verdict.choices)
    obstacle = serializers.CharField()
    digest = serializers.CharField()
    risk_before = _figure()
    risk_after = _figure()
    risk_error = _figure()
    lowest_risk = _figure()
    risk_without_planned_work = _figure()
    method = serializers.ChoiceField([each.value for each in Method], allow_null=True)
    cost = _figure()
    cost_by_other_order = _figure()
    replacements = MissionReplacement(many=True)
    counted_on = PlannedWork(many=True)
    unknown = UnitElementSerializer(many=True)
    one_more_spare = OneMoreSpare(allow_null=True)
    curve = RiskPoint(many=True, allow_null=True)


class PlanSeen(Strict):
    digest = serializers.CharField(required=False)


class MissionOrders(serializers.Serializer):
    orders = serializers.ListField(child=serializers.IntegerField())


def _described(preparation: Preparation) -> dict[str, Any]:
    named = ("starts_on", "due_on", "verdict", "obstacle", "digest")
    answer = {name: getattr(preparation, name) for name in named}
    answer |= {"replacements": preparation.steps, "unknown": preparation.fleet.unknown}
    answer["counted_on"] = [
        {name: getattr(each, name) for name in ("equipment", "element", "due_on")}
        | {"work": work_of(each), "order": each.pk if isinstance(each, WorkOrder) else None}
        for each in preparation.counted_on
    ]
    if preparation.obstacle:
        return answer
    mission, plan, spared = preparation.mission, preparation.plan, preparation.spare.plan
    curve = risk_curve(preparation.fleet.model(), mission.days, mission.risk, preparation.order)
    return answer | {
        **{name: getattr(plan, name) for name in ("risk_before", "risk_after", "risk_error", "method")},
        "lowest_risk": preparation.lowest_risk,
        "risk_without_planned_work": preparation.neglected_risk,
        "cost": preparation.cost,
        "cost_by_other_order": preparation.cost_of(preparation.other_plan),
        "one_more_spare": {
            "reachable": spared.reachable,
            "risk_before": spared.risk_before,
            "replacements": len(spared.replacements),
            "saving": preparation.spare_saving,
        },
        "curve": [{"cost": cost, "risk": risk} for cost, risk in zip(*curve, strict=True)],
    }


class MissionActions:
    @extend_schema(responses=MissionPlanSerializer)
    @action(detail=True)
    def plan(self: Any, request: Any, pk: str) -> Response:
        """What to replace before the next start. The risks leave out the elements under `unknown`."""
        if (preparation := prepare(self.get_object())) is None:
            raise ValidationError(_("This mission has already begun."))
        return Response(MissionPlanSerializer(_described(preparation)).data)

    @extend_schema(request=PlanSeen, responses={201: MissionOrders})
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def issue(self: Any, request: Any, pk: str) -> Response:
        """Make the work orders that are still needed; with a plan's `digest`, only if it still holds."""
        given = PlanSeen(data=request.data)
        given.is_valid(raise_exception=True)
        return self.respond_once(
            lambda: {"orders": [order.pk for order in order_work(self.get_object(), **given.validated_data)]},
            status.HTTP_201_CREATED,
        )
