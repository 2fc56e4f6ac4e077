from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.backups import checks, duty, pages
from cmms.web.layout import HOME, Link, Module, Panel

urlpatterns = [
    path("backups/", pages.backups_page, name="backups"),
    path("backups/make/", pages.make_backup, name="backups-make"),
    path("backups/<str:name>/download/", pages.download, name="backups-download"),
]
LINKS = [Link(Module.SETTINGS, 80, _("Backups"), "backups", Ability.ADMIN)]
PANELS = [Panel(HOME, 5, "cmms/backups/failure.html", pages.failure_notice, Ability.ADMIN, "notices")]
CHECKS = [checks.last_backup]
DUTIES = [Duty(duty.DUTY, duty.make_due_backups, every_seconds=60)]
