from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.residual import api, pages
from cmms.web.layout import Link, Module, Panel
from directories.models import Equipment

urlpatterns = [
    path("residual-life/", pages.likely_failures, name="residual-life"),
    path("api/v1/residual-life/", api.ResidualLifeApi.as_view(), name="api-residual-life"),
]
LINKS = [Link(Module.CALCULATIONS, 40, _("Likely failures"), "residual-life")]
PANELS = [Panel(Equipment, 25, "calculations/residual/of_unit.html", pages.unit_panel)]
