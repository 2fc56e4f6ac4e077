from typing import Any

from django.conf import settings
from django.urls import path

from cmms.accounts import first_admin, passwords, sessions, signing_in, throttling, tokens, totp_pages
from cmms.accounts.access import SignedInRequest
from cmms.accounts.models import User
from cmms.accounts.oidc import pages as oidc
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.web.layout import Panel

urlpatterns = [
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("login/code/", signing_in.ask_for_code, name="login-code"),
    path("login/forgotten/", passwords.ask_for_link, name="password-forgotten"),
    path("login/reset/<uidb64>/<token>/", passwords.ChoosePassword.as_view(), name="password-reset"),
    path("login/oidc/", oidc.start, name="oidc-start"),
    path("login/oidc/callback/", oidc.callback, name="oidc-callback"),
    path("logout/", signing_in.SignOut.as_view(), name="logout"),
    path("setup/", first_admin.set_up, name="setup"),
    path("account/password/", passwords.ChangePassword.as_view(), name="password-change"),
    path("account/two-step/on/", totp_pages.TurnOn.as_view(), name="totp-on"),
    path("account/two-step/off/", totp_pages.TurnOff.as_view(), name="totp-off"),
    path("account/two-step/recovery-codes/", totp_pages.RenewRecoveryCodes.as_view(), name="totp-codes"),
    path("account/sign-on/link/", oidc.Link.as_view(), name="oidc-link"),
    path("account/sign-on/unlink/", oidc.Unlink.as_view(), name="oidc-unlink"),
    path("account/sign-out-elsewhere/", signing_in.SignOutElsewhere.as_view(), name="logout-elsewhere"),
    path("account/tokens/add/", tokens.add_token, name="tokens-add"),
    path("account/tokens/<int:pk>/revoke/", tokens.revoke_token, name="tokens-revoke"),
    path("api/v1/tokens/", tokens.TokensApi.as_view({"get": "list", "post": "create"}), name="api-tokens"),
    path(
        "api/v1/tokens/<int:pk>/", tokens.TokensApi.as_view({"delete": "destroy"}), name="api-tokens-detail"
    ),
]


def _ways_in(request: SignedInRequest, person: User) -> dict[str, Any]:
    browsers = sessions.browsers_of(person, request.session)
    return {"provider": settings.OIDC and settings.OIDC.name, "browsers": browsers}


PANELS = [
    Panel("account", 10, "cmms/accounts/ways_in.html", _ways_in, Ability.SIGNED_IN),
    Panel("account", 20, "cmms/accounts/tokens.html", ability=Ability.SIGNED_IN),
]
DUTIES = [
    Duty(passwords.MAIL_DUTY, passwords.send_reset_links, every_seconds=60),
    Duty("forget-sessions", sessions.forget_expired_sessions, every_seconds=3600),
    Duty("forget-attempts", throttling.forget_old_attempts, every_seconds=3600),
]
