from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.resources import records, week
from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module

RECORDS = [records.Crews, records.CrewTasks, records.Windows, records.RulesOfGroups]
urlpatterns = [
    path("crews/week/", week.WeekPage.as_view(), name="working-week"),
    path("api/v1/working-week/", week.WeekApi.as_view(), name="api-working-week"),
]
LINKS = [Link(Module.DIRECTORIES, 70, _("Crews and calendar"), "crews-list", Ability.PLAN)]
