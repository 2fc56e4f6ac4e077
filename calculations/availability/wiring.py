from typing import Any

from django.urls import path

from calculations.availability.api import AvailabilityApi
from calculations.availability.pages import availability_page
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Role
from cmms.web.layout import Panel
from directories.models import Equipment, Group

urlpatterns = [
    # Under the inspections, whose menu link it shares.
    path("inspections/availability/", availability_page, name="availability"),
    path("api/v1/availability/", AvailabilityApi.as_view(), name="api-availability"),
]


def _button(request: SignedInRequest, record: Equipment | Group) -> dict[str, Any] | None:
    if request.user.role == Role.TECHNICIAN:
        return None
    return {"parameter": "group" if isinstance(record, Group) else "equipment"}


PANELS = [
    Panel(page, 60, "calculations/availability/button.html", _button, slot="actions")
    for page in (Equipment, Group)
]
