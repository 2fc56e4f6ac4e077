from typing import Any

from django.db.models import QuerySet
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.inputs import Items, Strict
from cmms.api.views import ApiView
from cmms.notifications.mailing import send_test_mail
from cmms.notifications.models import Notice


class NoticeSerializer(serializers.ModelSerializer):
    class Meta:
        model = Notice
        fields = ["id", "event", "subject", "url", "created_at", "is_read"]


class NoticesApi(ApiView, generics.ListAPIView):
    """Your notifications, newest first."""

    ability = Ability.SIGNED_IN
    serializer_class = NoticeSerializer
    queryset = Notice.objects.none()
    filter_backends = [DjangoFilterBackend]
    filterset_fields = takes = ["event", "is_read"]

    def get_queryset(self) -> QuerySet[Notice]:
        return self.request.user.notices.all()


class NoticesRead(Strict):
    ids = Items(
        child=serializers.IntegerField(min_value=1, max_value=2**63 - 1), required=False, max_length=1000
    )


class MarkReadApi(ApiView):
    ability = Ability.SIGNED_IN

    @extend_schema(request=NoticesRead, responses={204: None})
    def post(self, request: Any) -> Response:
        """Mark these notifications of yours as read, or without `ids` all of them."""
        given = NoticesRead(data=request.data)
        given.is_valid(raise_exception=True)
        notices, ids = request.user.notices.all(), given.validated_data.get("ids")

        def mark() -> None:
            (notices if ids is None else notices.filter(pk__in=ids)).update(is_read=True)

        return self.respond_once(mark, status.HTTP_204_NO_CONTENT)


class TryEmailApi(ApiView):
    ability = Ability.ADMIN
    repeats_safely = False  # or other writes would wait for the mail server

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Any) -> Response:
        """Send a test message to your own address."""
        send_test_mail(request.user)
        return Response(status=status.HTTP_204_NO_CONTENT)
