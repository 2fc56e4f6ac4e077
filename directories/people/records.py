"""People as admins manage them, in the browser and the API."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts import throttling
from cmms.accounts.models import User
from cmms.accounts.recent_proof import require_proof
from cmms.accounts.roles import Ability, Role
from cmms.accounts.security_log import log_event
from cmms.accounts.sessions import end_sessions
from cmms.api.inputs import Items, Strict
from cmms.api.serializers import RecordSerializer
from cmms.records.forms import RecordForm
from cmms.records.pages import RecordView
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from cmms.text import Text
from cmms.web.form_page import FormPage
from directories.models import Location
from directories.people.models import Person

_ROLES_IN_BRIEF = _(
    "A requester asks for work, a viewer reads, a technician records work, a planner edits and issues it, "
    "a manager also approves plans, and an admin also manages people."
)


def _password_field(help_text: Text, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=help_text,
        required=required,
    )


def _check_password(password: str, person: Person) -> None:
    try:
        validate_password(password, person)
    except ValidationError as refusal:
        raise ValidationError({"password": refusal.messages}) from refusal


class PersonForm(RecordForm):
    limited_to = forms.MultipleChoiceField(
        label=_("Limited to"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They see only these locations and what is inside them. Tick none for the whole plant."),
    )

    class Meta(RecordForm.Meta):
        model = Person
        fields = ("username", "first_name", "last_name", "email", "role", "is_active")
        help_texts = {
            "username": _("For signing in. Letters, digits and @ . + - _ only."),
            "role": _ROLES_IN_BRIEF,
            "is_active": _("Untick when someone leaves. They cannot sign in, and their history stays."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        places: Any = self.fields["limited_to"]
        places.choices = [(location.code, str(location)) for location in Location.objects.all()]
        self.initial["limited_to"] = self.instance.limited_to
        if not places.choices:
            del self.fields["limited_to"]
        if self.instance._state.adding:
            hint = _("At least 12 characters. Leave it empty to give them a link, or for single sign-on.")
            self.fields["password"] = _password_field(hint, required=False)
            self.order_fields(["username", "password"])

    def clean(self) -> dict[str, Any] | None:
        self.instance.is_changed_with_proof = True
        if "limited_to" in self.cleaned_data:
            self.instance.limited_to = self.cleaned_data["limited_to"]
        if password := self.cleaned_data.get("password"):
            _check_password(password, Person(username=self.cleaned_data.get("username", "")))
            self.instance.set_password(password)
        return super().clean()


class PersonTable(RecordTable):
    limited_to = tables.Column(_("Sees"), accessor="get_limited_to_display", orderable=False)


class PersonSerializer(RecordSerializer):
    limited_to = Items(child=serializers.CharField(), required=False)

    def build(self) -> Person:
        person = super().build()
        person.is_changed_with_proof = True
        return person

    def _resolved(self, record: Any, name: str, value: Any) -> Any:
        return value if name == "limited_to" else super()._resolved(record, name, value)


class NewPassword(Strict):
    password = serializers.CharField(trim_whitespace=False, write_only=True)


def set_password(request: HttpRequest, person: Person, password: str) -> None:
    _check_password(password, person)
    person.save_password(password)
    end_sessions(person, keep=request.session)
    throttling.forget(person, throttling.PASSWORD)
    log_event("password set", request, person)


def _refuse_new_way_in(person: Person) -> None:
    """An import asks for no password, and reset links and single sign-on go by the address."""
    stored = person.stored()
    if stored and stored.email != person.email:
        raise ValidationError({"email": _("An import cannot change an address. Edit the person instead.")})
    if person.role == Role.ADMIN and not (stored and stored.role == Role.ADMIN):
        raise ValidationError({"role": _("An import cannot make an admin. Edit the person instead.")})
    if stored and person.is_active and not stored.is_active and person.role == Role.ADMIN:
        raise ValidationError({"is_active": _("An import cannot bring back an admin. Edit them instead.")})


class PersonActions:
    def check_permissions(self, request: Any) -> None:
        super().check_permissions(request)  # type: ignore[misc]
        if request.method not in permissions.SAFE_METHODS:
            require_proof(request)

    @extend_schema(request=NewPassword, responses={204: None})
    @action(detail=True, methods=["post"], repeats_safely=False)  # no digest of a password is kept
    def password(self: Any, request: Any, pk: str) -> Response:
        """Set the person's password, which signs them out of every browser."""
        given = NewPassword(data=request.data)
        given.is_valid(raise_exception=True)
        set_password(request, self.get_object(), given.validated_data["password"])
        return Response(status=status.HTTP_204_NO_CONTENT)


class People(RecordType):
    name = "people"
    model = Person
    fields = (*PersonForm.Meta.fields, "limited_to")
    computed = ("last_login",)
    labels = {"limited_to": _("Sees")}
    columns = ("username", "first_name", "last_name", "role", "limited_to", "is_active", "last_login")
    search = ("username", "first_name", "last_name", "email")
    filters = {"role": "role", "active": "is_active"}
    read = write = Ability.ADMIN
    remove = None  # the history of other records names them, so they are deactivated instead
    form = PersonForm
    table = PersonTable
    serializer = PersonSerializer
    api_actions = PersonActions
    detail_template = "directories/people/person.html"

    def visible_to(self, user: User | None) -> QuerySet:
        return super().visible_to(user).prefetch_related("locations")

    def save(self, record: Person, user: User | None) -> None:
        if user and not record.is_changed_with_proof:  # no user is the command line
            _refuse_new_way_in(record)
        super().save(record, user)


class PasswordForm(forms.Form):
    password = _password_field(_("At least 12 characters. They can change it under Your account."))


class SetPassword(RecordView, FormPage):
    ability = Ability.ADMIN
    record_type = People()
    form_class = PasswordForm

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if self.record == request.user and request.user.has_password:
            return redirect("password-change")  # which always takes the old one
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            title=_("Set a password for %(person)s") % {"person": self.record},
            lead=_("This signs them out of every browser. Their API tokens keep working."),
            cancel_url=self.record.get_absolute_url(),
            **context,
        )

    def perform(self, form: Any) -> str:
        set_password(self.request, self.record, form.cleaned_data["password"])
        if self.record == self.request.user:
            update_session_auth_hash(self.request, self.record)
        messages.success(self.request, _("A new password was set."))
        return self.record.get_absolute_url()
