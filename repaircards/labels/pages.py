"""Where a scanned code leads, and printing the codes."""

from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from directories.models import Equipment
from repaircards.labels.codes import full_address, is_local
from repaircards.labels.sheets import LAYOUTS, SheetForm, sheet_file

LOCAL_WARNING = _(
    "These codes lead to %(address)s, which no phone can open. Set CMMS_PUBLIC_URL to this server's "
    "address on your network before you print them."
)


@needs(Ability.SIGNED_IN)
def scan(request: SignedInRequest, pk: int) -> HttpResponse:
    """A label holds the unit's id, so it outlives a change of serial, name or location."""
    unit = get_object_or_404(Equipment.visible_to(request.user), pk=pk)
    if request.user.can(Ability.WORK):
        return render(request, "repaircards/labels/scan.html", {"title": str(unit), "record": unit})
    if request.user.can(Ability.REQUEST):
        return redirect(f"{reverse('requests-add')}?{urlencode({'equipment': unit.serial})}")
    return redirect(unit)


def _warning(request: Any) -> str:
    address = full_address(request, "/")
    return LOCAL_WARNING % {"address": address} if is_local(address) else ""


@needs(Ability.VIEW)
def labels(request: SignedInRequest) -> HttpResponse:
    """The form; once a size is chosen, the sheets."""
    asked = request.GET if "size" in request.GET else None
    form = SheetForm(asked, initial=request.GET.dict(), user=request.user)
    if form.is_valid():
        return sheet_file(request, form)
    context = {"form": form, "address": full_address(request, "/"), "warning": _warning(request)}
    return render(request, "repaircards/labels/labels.html", context | {"title": _("QR labels")})


class LabelsApi(ApiView):
    ability = Ability.VIEW
    takes = ("location", "group", "equipment", "size")

    @extend_schema(
        parameters=[
            *(OpenApiParameter(name) for name in ("location", "group", "equipment")),
            OpenApiParameter("size", enum=list(LAYOUTS)),
        ],
        responses={(200, "application/pdf"): bytes},
    )
    def get(self, request: Any) -> HttpResponse:
        """Sheets of QR labels. The header Labels-Warning says so if no phone could open them."""
        form = SheetForm(request.query_params, user=request.user)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        response = sheet_file(request, form)
        if warning := _warning(request):
            response["Labels-Warning"] = warning
        return response
