"""What everybody may change about themselves."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.confirming import SIGN_IN_AGAIN, check_current_password, current_password_field
from cmms.accounts.recent_proof import lacks_proof
from cmms.accounts.roles import Ability
from cmms.api.inputs import Items
from cmms.api.views import ApiView
from cmms.notifications.events import Channel, Event, channel_for, events_for
from cmms.records.forms import RecordForm
from cmms.records.once import once
from cmms.web.form_page import FormPage
from directories.people.models import Person
from directories.people.records import PersonSerializer

_OWN_FIELDS: tuple[str, ...] = ("first_name", "last_name", "email")


def _confirm_new_email(request: Any, given: Any) -> None:
    """Reset links go to the address. Call it outside the write, which would roll back a wrong try."""
    user = request.user
    if str(given.get("email", user.email)).strip() == user.email:
        return
    if user.has_password:
        try:
            if not (password := given.get("current_password")):
                raise ValidationError(_("Give your current password to change your e-mail address."))
            check_current_password(request, str(password))
        except ValidationError as refusal:
            raise ValidationError({"current_password": refusal.messages}) from refusal
    elif lacks_proof(request):
        raise ValidationError({"email": SIGN_IN_AGAIN})


class AccountForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Person
        fields = _OWN_FIELDS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.events = events_for(self.instance)
        for event in self.events:
            self.fields[event] = forms.ChoiceField(
                label=event.label, choices=Channel.choices, initial=channel_for(self.instance, event)
            )
        self.sections = {"": _OWN_FIELDS}
        if self.instance.has_password:
            hint = _("Only to change the e-mail address.")
            self.fields["current_password"] = current_password_field(required=False, help_text=hint)
            self.sections = {"": (*_OWN_FIELDS, "current_password")}
        if self.events:
            self.sections = {**self.sections, _("Notifications"): tuple(self.events)}
        if not settings.EMAIL_HOST:
            self.fields["email"].help_text = _("No e-mail is sent until an admin sets it up.")


class AccountPage(FormPage):
    ability = Ability.SIGNED_IN
    template_name = "directories/people/account.html"

    def get_form(self, form_class: Any = None) -> AccountForm:
        person = Person.objects.get(pk=self.request.user.pk)
        return AccountForm(**self.get_form_kwargs(), instance=person, user=self.request.user)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            _confirm_new_email(request, {"email": "", **request.POST.dict()})
        except ValidationError as refusal:
            (form := self.get_form()).add_error(None, refusal)
            return self.form_invalid(form)
        return super().post(request, *args, **kwargs)

    def perform(self, form: Any) -> str:
        form.instance.notice_choices |= {event: form.cleaned_data[event] for event in form.events}
        form.instance.save()
        messages.success(self.request, _("Your account is saved."))
        return reverse("account")


class AccountSerializer(PersonSerializer):
    username = serializers.CharField(read_only=True)
    role = serializers.CharField(read_only=True)
    limited_to = Items(child=serializers.CharField(), read_only=True)
    notice_choices = serializers.DictField(child=serializers.ChoiceField(Channel.choices), required=False)
    current_password = serializers.CharField(
        write_only=True, required=False, help_text="Needed to change `email`, if you have a password."
    )

    class Meta:
        model = Person
        fields = [
            "username",
            "role",
            "limited_to",
            *_OWN_FIELDS,
            "notice_choices",
            "version",
            "current_password",
        ]

    def validate_notice_choices(self, choices: dict[str, str]) -> dict[str, str]:
        if unknown := [name for name in choices if name not in Event.values]:
            raise serializers.ValidationError(_("There is no event “%(name)s”.") % {"name": unknown[0]})
        person: Any = self.instance
        return person.notice_choices | choices

    def to_representation(self, person: Person) -> dict[str, Any]:
        choices = {event.value: str(channel_for(person, event)) for event in events_for(person)}
        return super().to_representation(person) | {"notice_choices": choices}


class AccountApi(ApiView):
    ability = Ability.SIGNED_IN
    takes = ()

    @extend_schema(responses=AccountSerializer)
    def get(self, request: Any) -> Response:
        return Response(AccountSerializer(Person.objects.get(pk=request.user.pk)).data)

    @extend_schema(request=AccountSerializer, responses=AccountSerializer)
    def patch(self, request: Any) -> Response:
        given = request.data
        if isinstance(given, Mapping):
            _confirm_new_email(request, given)
            # Nothing made from a password is stored with the idempotency key.
            given = {name: given[name] for name in given if name != "current_password"}

        def perform() -> Any:
            stored = Person.objects.get(pk=request.user.pk)
            person = AccountSerializer(stored, data=given, partial=True).build()
            person.save()
            return AccountSerializer(person).data

        return Response(once(request, request.headers.get("Idempotency-Key"), given, perform))
