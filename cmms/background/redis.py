"""Redis holds only nudges and cache, so nobody waits for it and nothing fails without it."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from kombu.exceptions import OperationalError as BrokerError
from redis import Redis, RedisError

logger = logging.getLogger(__name__)

# A Redis that hangs still accepts connections, so both limits are needed.
TIMEOUTS = {"socket_connect_timeout": 0.5, "socket_timeout": 0.5}
PAUSE_SECONDS = 5
QUEUE = "celery"  # the list in which Celery's messages wait


class Breaker:
    """After a failure Redis is left alone for a while, so that one request waits and not every one."""

    def __init__(self) -> None:
        self._failed_at: float | None = None

    def allows(self) -> bool:
        if self._failed_at is None:
            return True
        if time.monotonic() - self._failed_at < PAUSE_SECONDS:
            return False
        self._failed_at = time.monotonic()  # this caller tries, and the others go on without
        return True

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A failure of Redis ends the block, and is not raised."""
        try:
            yield
        except (RedisError, BrokerError, OSError) as problem:
            if self._failed_at is None:
                logger.warning("Redis cannot be used, so background work waits for it: %s", problem)
            self._failed_at = time.monotonic()
        else:
            self._failed_at = None


breaker = Breaker()


def client() -> Redis:
    return _client_for(settings.REDIS_URL)


@cache
def _client_for(url: str) -> Redis:
    return Redis.from_url(url, **TIMEOUTS)


def _or_in_memory(name: str) -> Callable[..., Any]:
    def method(self: "Cache", *arguments: Any, **options: Any) -> Any:
        if breaker.allows():
            with breaker.attempt():
                return getattr(RedisCache, name)(self, *arguments, **options)
        return getattr(self.stand_in, name)(*arguments, **options)

    return method


class Cache(RedisCache):
    """Falls back on this process's memory while Redis is away."""

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params | {"OPTIONS": TIMEOUTS})
        self.stand_in = LocMemCache(server, params)

    add = _or_in_memory("add")
    clear = _or_in_memory("clear")
    delete = _or_in_memory("delete")
    delete_many = _or_in_memory("delete_many")
    get = _or_in_memory("get")
    get_many = _or_in_memory("get_many")
    has_key = _or_in_memory("has_key")
    incr = _or_in_memory("incr")
    set = _or_in_memory("set")
    set_many = _or_in_memory("set_many")
    touch = _or_in_memory("touch")
