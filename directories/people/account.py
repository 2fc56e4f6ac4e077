"""What everybody may change about themselves."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.notifications.events import Channel, Event, channel_for, events_for
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage
from directories.people.models import Person
from directories.people.records import PersonSerializer

_OWN_FIELDS: tuple[str, ...] = ("first_name", "last_name", "email")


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

    def perform(self, form: Any) -> str:
        form.instance.notice_choices |= {event: form.cleaned_data[event] for event in form.events}
        form.instance.save()
        messages.success(self.request, _("Your account is saved."))
        return reverse("account")


class AccountSerializer(PersonSerializer):
    username = serializers.CharField(read_only=True)
    role = serializers.CharField(read_only=True)
    limited_to = serializers.ListField(child=serializers.CharField(), read_only=True)
    notice_choices = serializers.DictField(child=serializers.ChoiceField(Channel.choices), required=False)

    class Meta:
        model = Person
        fields = ["username", "role", "limited_to", *_OWN_FIELDS, "notice_choices", "version"]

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

    @extend_schema(responses=AccountSerializer)
    def get(self, request: Any) -> Response:
        return Response(AccountSerializer(Person.objects.get(pk=request.user.pk)).data)

    @extend_schema(request=AccountSerializer, responses=AccountSerializer)
    def patch(self, request: Any) -> Response:
        def perform() -> Any:
            stored = Person.objects.get(pk=request.user.pk)
            person = AccountSerializer(stored, data=request.data, partial=True).build()
            person.save()
            return AccountSerializer(person).data

        return self.respond_once(perform)
