"""Talking to the provider: the code flow, with PKCE and a nonce."""

import base64
import hashlib
import http.client
import json
import time
import urllib.request
from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote, urlencode

from django.conf import settings
from django.http import Http404

from cmms.environment import SignOn, is_safe_to_call

TIMEOUT_SECONDS = 10
LARGEST_ANSWER = 2**20
CLOCK_SLACK_SECONDS = 120
# Public-key signatures only: never "none", nor a public key used as a shared secret.
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]


class ProviderError(Exception):
    """Its text is for the log."""


def configured() -> SignOn:
    if settings.OIDC is None:
        raise Http404
    return settings.OIDC


def authorization_url(*, state: str, nonce: str, verifier: str, redirect_uri: str, afresh: bool) -> str:
    challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest()).rstrip(b"=")
    query = {
        "response_type": "code",
        "scope": "openid email profile",
        "client_id": configured().client_id,
        "redirect_uri": redirect_uri,
        "state": state,
        "nonce": nonce,
        "code_challenge": challenge.decode(),
        "code_challenge_method": "S256",
    } | ({"prompt": "login"} if afresh else {})
    endpoint = _endpoint("authorization_endpoint")
    return endpoint + ("&" if "?" in endpoint else "?") + urlencode(query)


def claims_for(code: str, *, nonce: str, verifier: str, redirect_uri: str) -> dict[str, Any]:
    """What the provider vouches for."""
    tokens = _redeem({"code": code, "code_verifier": verifier, "redirect_uri": redirect_uri})
    claims = _verified(str(tokens.get("id_token")))
    if claims.get("nonce") != nonce:
        raise ProviderError("The ID token belongs to another sign-in.")
    # A token for several clients must name the one that asked for it.
    if claims.get("azp", claims["aud"]) not in (configured().client_id, [configured().client_id]):
        raise ProviderError("The ID token was issued to another client.")
    if not (0 < len(claims["sub"]) <= 255 and claims["sub"].isprintable()):
        raise ProviderError("The ID token's subject is unusable.")
    if "email_verified" in claims or "userinfo_endpoint" not in _description():
        return claims
    profile = _call(_endpoint("userinfo_endpoint"), {"Authorization": f"Bearer {tokens.get('access_token')}"})
    if profile.get("sub") != claims["sub"]:
        raise ProviderError("The profile is of another person.")
    return claims | profile | {"iss": claims["iss"]}


def _redeem(form: dict[str, str]) -> dict[str, Any]:
    client, headers = configured(), {}
    form = form | {"grant_type": "authorization_code"}
    methods = _description().get("token_endpoint_auth_methods_supported") or ["client_secret_basic"]
    if client.secret and "client_secret_basic" in methods:
        pair = f"{quote(client.client_id, safe='')}:{quote(client.secret, safe='')}"
        headers["Authorization"] = f"Basic {base64.b64encode(pair.encode()).decode()}"
    else:
        form |= {"client_id": client.client_id} | ({"client_secret": client.secret} if client.secret else {})
    return _call(_endpoint("token_endpoint"), headers, form)


def _verified(id_token: str) -> dict[str, Any]:
    import jwt  # here, so that commands start without it

    try:
        # Fetched each time, so a key that the provider withdraws is withdrawn here.
        keys = jwt.PyJWKSet.from_dict(_call(_endpoint("jwks_uri"))).keys
        header = jwt.get_unverified_header(id_token)
        named = [key for key in keys if header.get("kid", key.key_id) == key.key_id]
        if not (signing := [key for key in named if key.public_key_use != "enc"]):
            raise ProviderError("The ID token is signed with a key that the provider does not list.")
        return jwt.decode(
            id_token,
            signing[0].key,
            ALGORITHMS,
            audience=configured().client_id,
            issuer=_description()["issuer"],
            leeway=CLOCK_SLACK_SECONDS,
            options={"require": ["iss", "sub", "aud", "exp", "iat"]},
        )
    except (jwt.PyJWTError, TypeError, ValueError) as problem:  # the last two: a key of another kind
        raise ProviderError(f"The ID token is refused: {problem}") from problem


def _endpoint(name: str) -> str:
    if not is_safe_to_call(url := str(_description().get(name))):
        raise ProviderError(f"The provider's {name} is not an HTTPS address.")
    return url


def _description() -> dict[str, Any]:
    return _discover(configured().issuer, hour=int(time.time() // 3600))


@lru_cache(maxsize=1)
def _discover(issuer: str, hour: int) -> dict[str, Any]:
    description = _call(f"{issuer}/.well-known/openid-configuration")
    if (named := str(description.get("issuer"))).rstrip("/") != issuer:
        raise ProviderError(f"The provider calls itself {named}, which is not CMMS_OIDC_ISSUER.")
    return description


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would carry our secret along."""

    def redirect_request(self, *_arguments: Any) -> None:
        return None


def _call(
    url: str, headers: Mapping[str, str] | None = None, form: Mapping[str, str] | None = None
) -> dict[str, Any]:
    headers = {"Accept": "application/json", "User-Agent": "Adaptive-CMMS", **(headers or {})}
    request = urllib.request.Request(url, urlencode(form).encode() if form else None, headers)
    try:
        with urllib.request.build_opener(_NoRedirects).open(request, timeout=TIMEOUT_SECONDS) as response:
            answer = json.loads(response.read(LARGEST_ANSWER))
    except HTTPError as refusal:
        with refusal:
            said = refusal.read(200).decode(errors="replace")
        raise ProviderError(f"{url} answered {refusal.code}: {said}") from refusal
    except (OSError, ValueError, http.client.HTTPException) as problem:
        raise ProviderError(f"{url}: {problem}") from problem
    if not isinstance(answer, dict):
        raise ProviderError(f"{url} did not answer with a JSON object.")
    return answer
