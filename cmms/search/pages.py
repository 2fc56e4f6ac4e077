from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.search.finding import search


@needs(Ability.SIGNED_IN)
def search_page(request: SignedInRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    context = {"title": _("Search"), "query": query, "results": search(request.user, query)}
    return render(request, "cmms/search/results.html", context)


class HitSerializer(serializers.Serializer):
    type = serializers.CharField(source="record_type.name")
    id = serializers.IntegerField(source="record.pk")
    title = serializers.CharField(source="record")
    excerpt = serializers.CharField()
    page = serializers.CharField(source="record.get_absolute_url")


class SearchResultsSerializer(serializers.Serializer):
    results = HitSerializer(many=True)
    more = serializers.ListField(child=serializers.CharField(), help_text="The types with further matches.")


class SearchApi(ApiView):
    ability = Ability.SIGNED_IN
    takes = ["q"]

    @extend_schema(parameters=[OpenApiParameter("q", required=True)], responses=SearchResultsSerializer)
    def get(self, request: Any) -> Response:
        """Exact serials and codes first, then a few matches of each type that the caller may read."""
        found = search(request.user, request.query_params.get("q", ""))
        answer = {
            "results": found.exact + [hit for section in found.sections for hit in section.hits],
            "more": [section.record_type.name for section in found.sections if section.more_url],
        }
        return Response(SearchResultsSerializer(answer).data)
