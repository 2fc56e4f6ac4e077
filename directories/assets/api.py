from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.serializers import Key
from cmms.api.views import ApiView
from directories.assets.tree import Tree, ancestors_of, path_to
from directories.assets.warranty import Cover, warranty_of
from directories.models import Equipment


class BranchSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    code = serializers.CharField()
    name = serializers.CharField()
    kind = serializers.CharField()
    depth = serializers.IntegerField()
    children = serializers.ListField(child=serializers.CharField())
    units_here = serializers.IntegerField()
    units = serializers.IntegerField(help_text="With those of the locations inside.")


class LocationTreeApi(ApiView):
    ability = Ability.VIEW
    takes = ()

    @extend_schema(operation_id="locations_tree", responses=BranchSerializer(many=True))
    def get(self, request: Any) -> Response:
        """Every location, each before those inside it, with its count of units in service."""
        rows = [
            vars(branch.location)
            | vars(branch)
            | {"depth": depth, "children": [child.location.code for child in branch.children]}
            for branch, depth in Tree(request.user).walk()
        ]
        return Response(BranchSerializer(rows, many=True).data)


class WarrantySerializer(serializers.Serializer):
    state = serializers.ChoiceField([cover.value for cover in Cover])
    until = serializers.DateField()
    days_left = serializers.IntegerField()


class AssetSerializer(serializers.Serializer):
    path = serializers.ListField(child=Key(), help_text="Its locations, outermost first.")
    ancestors = serializers.ListField(child=Key(), help_text="The units it is part of, outermost first.")
    children = serializers.ListField(child=Key())
    warranty = WarrantySerializer(allow_null=True)


class AssetApi(ApiView):
    ability = Ability.VIEW

    @extend_schema(responses=AssetSerializer)
    def get(self, request: Any, pk: int) -> Response:
        """Where a unit stands, its parents and children, and its warranty."""
        units = Equipment.visible_to(request.user)
        unit = get_object_or_404(units, pk=pk)
        asset = {
            "path": path_to(unit.location, request.user),
            "ancestors": ancestors_of(unit, request.user),
            "children": units.filter(parent=unit),
            "warranty": warranty_of(unit),
        }
        return Response(AssetSerializer(asset).data)
