"""Issuing and revoking API tokens, in the browser and the API."""

import datetime as dt
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.response import Response

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import Token
from cmms.accounts.recent_proof import form_after_proof, require_proof
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.api.inputs import Strict
from cmms.api.views import ApiView
from cmms.records.once import once
from cmms.web.forms import DayInput


def _issue_once(request: Any, submission: str | None, name: str, valid_until: dt.date | None) -> str | None:
    """The key, or None for a repeat: it is kept out of the answer that `once` stores."""
    keys: list[str] = []
    once(
        request,
        submission,
        [name, valid_until],
        lambda: keys.append(Token.issue(request.user, name, valid_until)),
    )
    if not keys:
        return None
    log_event("token issued", request, request.user, name=name, valid_until=valid_until)
    return keys[0]


def _revoke(request: Any, token: Token) -> None:
    token.delete()
    log_event("token revoked", request, token.user, name=token.name)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it, such as “ERP”."))
    valid_until = forms.DateField(
        label=_("Valid until"),
        required=False,
        widget=DayInput,
        validators=[Token.check_last_day],
        help_text=_("The last day on which it works. Leave it empty, and it works until revoked."),
    )


@needs(Ability.SIGNED_IN)
@form_after_proof
def add_token(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(request.POST if request.method == "POST" else None)
    context = {"title": _("New API token"), "lead": _("A program with this token can do all that you can.")}
    if not form.is_valid():
        more = {"form": form, "submit_label": _("Create token"), "cancel_url": reverse("account")}
        return render(request, "cmms/form.html", context | more)
    if key := _issue_once(request, request.POST.get("submission"), **form.cleaned_data):
        return render(request, "cmms/accounts/shown_once.html", context | {"secrets": [(_("Token"), key)]})
    messages.warning(request, _("That token was shown already. If you missed it, revoke it and add another."))
    return redirect("account")


@needs(Ability.SIGNED_IN)
@require_POST
def revoke_token(request: SignedInRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(Token.visible_to(request.user), pk=pk)
    _revoke(request, token)
    messages.success(request, _("Revoked %(token)s.") % {"token": token})
    return redirect("account") if token.user == request.user else redirect("people-detail", token.user_id)


class TokenSerializer(serializers.ModelSerializer):
    person = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Token
        fields = ["id", "person", "name", "created_at", "valid_until"]


class NewTokenSerializer(Strict):
    name = serializers.CharField(max_length=100)
    valid_until = serializers.DateField(
        required=False,
        allow_null=True,
        validators=[Token.check_last_day],
        help_text="Its last day. By default, and at the latest, that of the token which makes it.",
    )
    key = serializers.CharField(read_only=True, allow_null=True)


class TokensApi(ApiView, mixins.ListModelMixin, viewsets.GenericViewSet):
    """Your tokens; for an admin, everybody's."""

    ability = Ability.SIGNED_IN
    takes = ()
    serializer_class = TokenSerializer
    queryset = Token.objects.none()

    def get_queryset(self) -> QuerySet[Token]:
        return Token.visible_to(self.request.user)

    def destroy(self, request: Any, pk: str) -> Response:
        return self.respond_once(lambda: _revoke(request, self.get_object()), status.HTTP_204_NO_CONTENT)

    @extend_schema(request=NewTokenSerializer, responses={201: NewTokenSerializer})
    def create(self, request: Any) -> Response:
        """A token for yourself. Only this answer has the key; a retry gets null."""
        require_proof(request)
        given = NewTokenSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        name = given.validated_data["name"]
        # Or a token could outlive its own last day by making another.
        last_days = (given.validated_data.get("valid_until"), request.auth and request.auth.valid_until)
        valid_until = min(filter(None, last_days), default=None)
        key = _issue_once(request, request.headers.get("Idempotency-Key"), name, valid_until)
        return Response({"name": name, "valid_until": valid_until, "key": key}, status.HTTP_201_CREATED)
