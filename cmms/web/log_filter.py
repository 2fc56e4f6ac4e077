"""Django logs the path of a request that fails, and a calendar's or a reset link's path holds a key."""

import logging

_SECRET_PARTS = ("key", "token")  # as the routes name them


class HideKeys(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        match = getattr(getattr(record, "request", None), "resolver_match", None)
        for name in _SECRET_PARTS:
            if match and (secret := match.kwargs.get(name)):
                record.msg, record.args = record.getMessage().replace(f"/{secret}/", f"/<{name}>/"), ()
        return True
