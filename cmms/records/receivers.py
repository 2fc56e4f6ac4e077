from typing import Any

from django.db.backends.signals import connection_created
from django.dispatch import receiver

# By default PostgreSQL compiles a query over a large table, which takes longer than running it, and prices
# reads as on a spinning disk, so it scans a million cards where an index would do. It also favours a scan
# that several cores can share, which other people's pages then wait for. An admin's choice stays.
_TUNING = """SELECT set_config(name, value, false)
FROM (VALUES ('jit', 'off'), ('random_page_cost', '1.1'), ('max_parallel_workers_per_gather', '0'))
AS wanted (name, value)
JOIN pg_settings USING (name) WHERE source = 'default'"""


@receiver(connection_created)
def tune_planner(connection: Any, **_: Any) -> None:
    if connection.vendor == "postgresql":
        connection.connection.execute(_TUNING)
