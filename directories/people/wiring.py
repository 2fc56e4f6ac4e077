from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module
from directories.people.account import AccountApi, AccountPage
from directories.people.records import People, SetPassword

RECORDS = [People]
urlpatterns = [
    path("account/", AccountPage.as_view(), name="account"),
    path("people/<int:pk>/password/", SetPassword.as_view(), name="people-password"),
    path("api/v1/account/", AccountApi.as_view(), name="api-account"),
]
LINKS = [
    Link(Module.SETTINGS, 10, _("People"), "people-list", Ability.ADMIN),
    Link(Module.SETTINGS, 90, _("Your account"), "account", Ability.SIGNED_IN),
]
