from typing import Any

from django.db.backends.signals import connection_created
from django.dispatch import receiver


@receiver(connection_created)
def plan_for_short_queries(connection: Any, **_: Any) -> None:
    """PostgreSQL would compile a query over a large table, which takes longer than running it."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
