from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from calculations.availability.pages import Question
from calculations.availability.study import Lack
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView


class MarkovTransition(serializers.Serializer):
    name = serializers.CharField()
    count = serializers.IntegerField()
    days = serializers.FloatField()
    rate = serializers.FloatField(allow_null=True)


class MarkovPoint(serializers.Serializer):
    day = serializers.FloatField()
    availability = serializers.FloatField()
    normal = serializers.FloatField()


class MarkovWhatIf(serializers.Serializer):
    maintenance_rate = serializers.FloatField()
    availability = serializers.FloatField()
    mean_time_to_failure = serializers.FloatField(allow_null=True)
    is_today = serializers.BooleanField()


class MarkovStudy(serializers.Serializer):
    shortfall = serializers.ChoiceField(Lack.choices, allow_null=True)
    availability = serializers.FloatField(allow_null=True)
    steady_state = serializers.DictField(child=serializers.FloatField(), allow_null=True)
    mean_time_to_failure = serializers.FloatField(allow_null=True)
    failures = serializers.IntegerField()
    untimed_failures = serializers.IntegerField(source="record.untimed")
    hidden_failures = serializers.IntegerField(source="record.hidden")
    open_failures = serializers.IntegerField(source="record.still_down")
    transitions = MarkovTransition(many=True)
    over_time = MarkovPoint(many=True)
    what_if = MarkovWhatIf(many=True)


class AvailabilityApi(ApiView):
    ability = Ability.VIEW
    takes = ("group", "equipment", "days", "put_right_in")

    @extend_schema(
        parameters=[
            *map(OpenApiParameter, ("group", "equipment")),
            *(OpenApiParameter(name, float) for name in ("days", "put_right_in")),
        ],
        responses=MarkovStudy,
    )
    def get(self, request: Any) -> Response:
        """The Markov model of one unit or one group. Times are in days, and rates per day."""
        form: Any = Question(request.query_params, request.user)
        if (study := form.study()) is None:
            raise serializers.ValidationError(form.errors or {"group": [_("Name a group or a unit.")]})
        return Response(MarkovStudy(study).data)
