"""An OpenID Connect provider on loopback, as strict with its client as a real one."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, CLIENT_SECRET = "cmms", "top/secret"


def new_key():
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


class Endpoints(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, parts = self.server, urlsplit(self.path)
        query = dict(parse_qsl(parts.query))
        if parts.path == "/authorize":
            assert (query["client_id"], query["code_challenge_method"]) == (CLIENT_ID, "S256")
            provider.grants[code := secrets.token_hex()] = provider.asked = query
            back = f"{query['redirect_uri']}?{urlencode({'code': code, 'state': query['state']})}"
            self.answer({}, 302, Location=back)
        elif parts.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(provider.key.public_key(), as_dict=True)
            self.answer({"keys": [key | {"kid": "one", "use": "sig"}]})
        elif parts.path == "/userinfo" and self.headers["Authorization"] == "Bearer access":
            self.answer({"sub": provider.claims.get("sub")} | provider.profile)
        elif parts.path == "/.well-known/openid-configuration":
            paths = {"authorization_endpoint": "authorize", "token_endpoint": "token"}
            paths |= {"jwks_uri": "keys", "userinfo_endpoint": "userinfo"}
            addresses = {name: f"{provider.url}/{path}" for name, path in paths.items()}
            self.answer({"issuer": provider.url} | addresses | provider.description)
        else:
            self.answer({"error": "not_found"}, 404)

    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        grant = provider.grants.pop(form.get("code"), {})
        digest = hashlib.sha256(form["code_verifier"].encode()).digest()
        proof = (base64.urlsafe_b64encode(digest).decode().rstrip("="), form["redirect_uri"])
        if "token_endpoint_auth_methods_supported" in provider.description:
            is_client = (form.get("client_id"), form.get("client_secret")) == (CLIENT_ID, CLIENT_SECRET)
        else:
            is_client = (
                self.headers["Authorization"] == f"Basic {base64.b64encode(b'cmms:top%2Fsecret').decode()}"
            )
        if not is_client:
            self.answer({"error": "invalid_client"}, 401)
        elif proof != (grant.get("code_challenge"), grant.get("redirect_uri")):
            self.answer({"error": "invalid_grant"}, 400)
        else:
            now = int(time.time())
            usual = {
                "iss": provider.url,
                "aud": CLIENT_ID,
                "iat": now,
                "exp": now + 60,
                "nonce": grant["nonce"],
            }
            claims = {name: value for name, value in (usual | provider.claims).items() if value is not None}
            id_token = jwt.encode(claims, *provider.signature, headers={"kid": "one"})
            self.answer({"id_token": id_token, "access_token": "access", "token_type": "Bearer"})

    def answer(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


class Provider(ThreadingHTTPServer):
    """It signs in whoever `claims` describes, without asking."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Endpoints)
        self.url, self.key = f"http://127.0.0.1:{self.server_port}", new_key()
        self.reset()

    def reset(self):
        self.claims = {"sub": "42", "email": "ana@example.com", "email_verified": True}
        self.grants, self.profile, self.description, self.signature = {}, {}, {}, (self.key, "RS256")


@contextmanager
def running_provider():
    with Provider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        yield provider
        provider.shutdown()
