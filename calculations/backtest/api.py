"""The back-test in the API."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from calculations.backtest.replay import replay
from calculations.engine.backtest import STAGES
from calculations.streams.records import Streams
from cmms.accounts.roles import Ability
from cmms.api.inputs import Strict
from cmms.api.views import ApiView
from cmms.aside.asking import aside
from cmms.records.keys import find
from directories.assets.size import plant_is_large_to_fit
from directories.models import Group


class BacktestQuery(Strict):
    date = serializers.DateField(help_text="The laws are fitted on the log before this day.")
    group = serializers.CharField(required=False, help_text="A group's code.")
    fit = serializers.IntegerField(required=False, min_value=1, max_value=2**62, help_text="An id in `fits`.")


class BacktestTally(serializers.Serializer):
    predicted = serializers.FloatField()
    actual = serializers.FloatField()
    interval = serializers.ListField(
        child=serializers.IntegerField(), help_text="The 90% range of the count."
    )
    agrees = serializers.BooleanField()


class BacktestResult(serializers.Serializer):
    total = BacktestTally(source="result.total")
    stages = BacktestTally(
        source="result.bins",
        many=True,
        help_text=f"From where the law's chance of having failed is {STAGES}.",
    )


class BacktestStream(BacktestResult):
    fit = serializers.IntegerField(source="stream.pk")
    group = serializers.CharField(source="stream.group.code")
    element = serializers.CharField(source="stream.element.code", allow_null=True)
    work = serializers.CharField(source="stream.work")
    law = serializers.CharField()
    fitted_failures = serializers.IntegerField()


class BacktestAnswer(BacktestResult):
    date = serializers.DateField()
    tested = BacktestStream(many=True)
    untested: Any = serializers.PrimaryKeyRelatedField(
        many=True, read_only=True, pk_field=serializers.IntegerField()
    )


class BacktestApi(ApiView):
    ability = Ability.VIEW

    @extend_schema(parameters=[BacktestQuery], responses=BacktestAnswer)
    def get(self, request: Any) -> HttpResponse:
        """Predicted against actual failures since a date, for the plant, a group or one stream."""
        query = BacktestQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        if plant_is_large_to_fit(request) and (answer := aside(request)):
            return answer
        given, streams = query.validated_data, Streams().visible_to(request.user)
        if "group" in given:
            streams = streams.filter(group=find(Group, given["group"], request.user))
        chosen = [get_object_or_404(streams, pk=given["fit"])] if "fit" in given else list(streams)
        return Response(BacktestAnswer(replay(chosen, given["date"])).data)
