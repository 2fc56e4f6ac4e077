from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.status import checks, pages
from cmms.web.layout import Link, Module

urlpatterns = [
    path("status/", pages.status_page, name="status"),
    path("api/v1/status/", pages.StatusApi.as_view(), name="api-status"),
    path("healthz", pages.health, name="health"),
]
LINKS = [Link(Module.SETTINGS, 90, _("System status"), "status", Ability.PLAN)]
CHECKS = [
    checks.processes,
    checks.background_work,
    checks.redis,
    checks.database,
    checks.disk,
    checks.messages,
]
