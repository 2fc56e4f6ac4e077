from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.status import pages, service_checks, worker_checks
from cmms.web.layout import Link, Module

urlpatterns = [
    path("status/", pages.status_page, name="status"),
    path("api/v1/status/", pages.StatusApi.as_view(), name="api-status"),
    path("healthz", pages.health, name="health"),
]
LINKS = [Link(Module.SETTINGS, 90, _("System status"), "status", Ability.PLAN)]
CHECKS = [
    worker_checks.processes,
    worker_checks.background_work,
    service_checks.redis,
    service_checks.database,
    service_checks.disk,
    service_checks.messages,
]
