from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.recent_proof import form_after_proof
from cmms.accounts.roles import Ability
from cmms.records.pages import EditPage
from cmms.web.layout import Link, Module, Panel
from directories.people import signing_in
from directories.people.account import AccountApi, AccountPage
from directories.people.records import People, SetPassword

_edit = form_after_proof(EditPage.as_view(record_type=People(), ability=People.write))

RECORDS = [People]
urlpatterns = [
    path("account/", AccountPage.as_view(), name="account"),
    path("people/add/", _edit, name="people-add"),
    path("people/<int:pk>/edit/", _edit, name="people-edit"),
    path("people/<int:pk>/password/", form_after_proof(SetPassword.as_view()), name="people-password"),
    path("people/<int:pk>/reset-link/", signing_in.make_reset_link, name="people-reset-link"),
    path("people/<int:pk>/unlock/", signing_in.unlock, name="people-unlock"),
    path("people/<int:pk>/two-step/off/", signing_in.turn_off_totp, name="people-totp-off"),
    path("people/<int:pk>/unlink/", signing_in.unlink, name="people-unlink"),
    path("people/<int:pk>/sign-out/", signing_in.sign_out, name="people-sign-out"),
    path("api/v1/account/", AccountApi.as_view(), name="api-account"),
]
LINKS = [
    Link(Module.SETTINGS, 10, _("People"), "people-list", Ability.ADMIN),
    Link(Module.SETTINGS, 90, _("Your account"), "account", Ability.SIGNED_IN),
]
PANELS = [Panel("person", 10, "directories/people/ways_in.html", signing_in.ways_in, Ability.ADMIN)]
