import shutil
from contextlib import ExitStack

import pytest

from tests.faults.servers import SERVICES, Postgres, Redis, product
from tests.faults.site import Site
from tests.processes import Program


@pytest.fixture(scope="module")
def composed(tmp_path_factory):
    """Every service of docker-compose.yml, started in its order."""
    with ExitStack() as stack:

        def launched(server):
            stack.callback(server.kill)
            return server.launch()

        redis, postgres = launched(Redis()), Postgres()
        stack.callback(shutil.rmtree, postgres.folder)
        launched(postgres).wait()
        variables = {"CMMS_DATABASE_URL": postgres.url, "CMMS_REDIS_URL": redis.url, "CMMS_TIME_ZONE": "UTC"}
        assert variables.keys() == SERVICES["web"]["environment"].keys()
        site = Site(Program(tmp_path_factory.mktemp("composed"), **variables))
        site.redis, site.postgres = redis, postgres
        launched(site.web).wait()
        site.worker, site.beat = (launched(product(site.program, name)) for name in ("worker", "beat"))
        site.sign_in()
        yield site
