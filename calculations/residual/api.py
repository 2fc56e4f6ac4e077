from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers

from calculations.residual.caveats import Caveat
from calculations.residual.pages import Outlook
from cmms.accounts.roles import Ability
from cmms.api.serializers import Key
from cmms.api.views import ApiView
from cmms.aside.asking import aside


class UnitElementSerializer(serializers.Serializer):
    """Of anything that has a `part`."""

    equipment = Key(source="part.unit")
    element = Key(source="part.mode.element", allow_null=True)
    work = serializers.CharField(source="part.mode.work")
    clock = serializers.CharField(source="part.unit.group.clock")
    age = serializers.FloatField(source="part.age", allow_null=True)
    usage_per_day = serializers.FloatField(source="part.per_day", allow_null=True)
    caveats = serializers.ListField(source="part.caveats", child=serializers.ChoiceField(Caveat.choices))


class ResidualLifeSerializer(UnitElementSerializer):
    as_of = serializers.DateTimeField(source="part.mode.as_of", allow_null=True)
    chance = serializers.FloatField(allow_null=True)
    mean_life = serializers.FloatField(allow_null=True)
    quantile_life = serializers.FloatField(allow_null=True)
    next_work_on = serializers.DateField(allow_null=True)


class ResidualLifeApi(ApiView, generics.ListAPIView):
    ability = Ability.VIEW
    serializer_class = ResidualLifeSerializer
    filter_backends = []
    takes = ("days", "quantile", "equipment", "group", "location", "unknown")

    @extend_schema(
        parameters=[
            *(OpenApiParameter("days", int), OpenApiParameter("quantile", float)),
            *map(OpenApiParameter, ("equipment", "group", "location")),
            OpenApiParameter("unknown", bool),
        ]
    )
    def get(self, request: Any) -> Any:
        """Every element of every unit, likeliest to fail within `days` first. The unknown come last."""
        form: Any = Outlook(request.query_params, request.user)
        if form.is_slow and (answer := aside(request)):
            return answer
        if (ranking := form.ranking()) is None:
            raise serializers.ValidationError(form.errors)
        page = self.paginate_queryset(ranking)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
