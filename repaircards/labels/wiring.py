from django.urls import path

from cmms.accounts.roles import Ability
from cmms.web.layout import Panel
from directories.models import Equipment
from repaircards.labels import pages

urlpatterns = [
    path("scan/<int:pk>/", pages.scan, name="scan"),
    path("labels/", pages.labels, name="labels"),
    path("api/v1/labels/", pages.LabelsApi.as_view(), name="api-labels"),
]
PANELS = [
    Panel(page, 40, "repaircards/labels/button.html", ability=Ability.PLAN, slot="actions")
    for page in ("equipment", Equipment)
]
