"""Django's storage of messages, with a cookie that no neighbouring site can set. It needs HTTPS."""

from django.contrib.messages.storage.cookie import CookieStorage
from django.contrib.messages.storage.fallback import FallbackStorage
from django.contrib.messages.storage.session import SessionStorage


class HostBoundCookie(CookieStorage):
    cookie_name = "__Host-messages"


class HostBoundStorage(FallbackStorage):
    storage_classes = (HostBoundCookie, SessionStorage)
