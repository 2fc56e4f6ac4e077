from django.urls import path

from cmms.accounts import signing_in, tokens
from cmms.accounts.roles import Ability
from cmms.web.layout import Panel

urlpatterns = [
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", signing_in.SignOut.as_view(), name="logout"),
    path("setup/", signing_in.set_up, name="setup"),
    path("account/password/", signing_in.ChangePassword.as_view(), name="password-change"),
    path("account/tokens/add/", tokens.add_token, name="tokens-add"),
    path("account/tokens/<int:pk>/revoke/", tokens.revoke_token, name="tokens-revoke"),
    path("api/v1/tokens/", tokens.TokensApi.as_view({"get": "list", "post": "create"}), name="api-tokens"),
    path(
        "api/v1/tokens/<int:pk>/", tokens.TokensApi.as_view({"delete": "destroy"}), name="api-tokens-detail"
    ),
]
PANELS = [Panel("account", 20, "cmms/accounts/tokens.html", ability=Ability.SIGNED_IN)]
