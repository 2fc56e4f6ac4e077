"""Setting the matrix's classes and bands, in the browser and the API."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import permissions
from rest_framework.response import Response

from calculations.reports.owned import require_whole_plant
from calculations.risk.models import Band, RiskPolicy
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.serializers import RecordSerializer
from cmms.api.views import ApiView
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage

FIELDS = ("consequence", "frequency_edges", "consequence_edges", "limits", "bands")
_DIGITS = {str(digit): band for digit, band in enumerate(Band.values, start=1)}


def save_policy(policy: RiskPolicy, user: User) -> None:
    require_whole_plant(user)
    policy.save()


class Numbers(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(f"{each:.15g}" for each in value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float]:
        try:
            return [float(word) for word in super().clean(value).split()]
        except ValueError:
            raise ValidationError(_("Part the numbers by spaces, and write them as 0.5 or 10000.")) from None


class Grid(forms.CharField):
    """A line for each row as the page shows it, the most frequent first."""

    widget = forms.Textarea({"rows": 6})

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "\n".join(
            " ".join(str(Band.values.index(band) + 1) for band in row) for row in reversed(value)
        )

    def clean(self, value: Any) -> list[list[str]]:
        lines = [line for line in super().clean(value).splitlines() if line.strip()]
        try:
            return [[_DIGITS[digit] for digit in line.split()] for line in reversed(lines)]
        except KeyError:
            raise ValidationError(_("Write each band as 1, 2, 3 or 4, parted by spaces.")) from None


class PolicyForm(RecordForm):
    frequency_edges = Numbers(label=_("Edges of frequency"), help_text=_("Failures a year on one unit."))
    consequence_edges = Numbers(
        label=_("Edges of consequence"), help_text=_("Money or hours, for one failure.")
    )
    limits = Numbers(
        label=_("Limits of the bands"),
        help_text=_(
            "The money or hours lost a year at which risk turns tolerable, undesirable and intolerable."
        ),
    )
    bands = Grid(
        label=_("Bands, cell by cell"),
        required=False,
        help_text=_("Instead of the limits: a line for each row, from 1 (negligible) to 4 (intolerable)."),
    )

    class Meta(RecordForm.Meta):
        model = RiskPolicy
        fields = FIELDS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        version = {"initial": self.instance.version, "min_value": 0, "max_value": 2**31 - 2}
        self.fields.setdefault("version", forms.IntegerField(widget=forms.HiddenInput, **version))


class PolicyPage(FormPage):
    ability = Ability.MANAGE

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        return PolicyForm(**self.get_form_kwargs(), instance=RiskPolicy.load(), user=self.request.user)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            title=_("Set the risk matrix"), cancel_url=reverse("risks"), **context
        )

    def perform(self, form: Any) -> str:
        save_policy(form.instance, self.request.user)
        messages.success(self.request, _("Saved."))
        return reverse("risks")


class RiskPolicySerializer(RecordSerializer):
    class Meta:
        model = RiskPolicy
        fields = (*FIELDS, "version")


class RiskPolicyApi(ApiView):
    takes = ()

    def required_ability(self) -> Ability:
        return Ability.VIEW if self.request.method in permissions.SAFE_METHODS else Ability.MANAGE

    @extend_schema(responses=RiskPolicySerializer)
    def get(self, request: Any) -> Response:
        """The classes and bands of the risk matrix. Rows of `bands` go from the rarest."""
        return Response(RiskPolicySerializer(RiskPolicy.load()).data)

    @extend_schema(request=RiskPolicySerializer, responses=RiskPolicySerializer)
    def patch(self, request: Any) -> Response:
        def perform() -> Any:
            policy = RiskPolicySerializer(RiskPolicy.load(), data=request.data, partial=True).build()
            save_policy(policy, request.user)
            return RiskPolicySerializer(policy).data

        return self.respond_once(perform)
