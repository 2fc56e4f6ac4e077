from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts import signing_in
from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module

urlpatterns = [
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", signing_in.SignOut.as_view(), name="logout"),
    path("setup/", signing_in.set_up, name="setup"),
    path("account/password/", signing_in.ChangePassword.as_view(), name="password-change"),
]
LINKS = [Link(Module.SETTINGS, 90, _("Your password"), "password-change", Ability.SIGNED_IN)]
