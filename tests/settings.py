"""The product's settings in a throw-away data folder, with no broker and quick passwords."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("CMMS_") and not name.startswith("CMMS_TEST_")]:
    del os.environ[name]
os.environ["CMMS_DATA_DIR"] = tempfile.mkdtemp(prefix="cmms-tests-")
os.environ["CMMS_TIME_ZONE"] = "UTC"
atexit.register(shutil.rmtree, os.environ["CMMS_DATA_DIR"], ignore_errors=True)
if url := os.environ.get("CMMS_TEST_DATABASE_URL"):
    os.environ["CMMS_DATABASE_URL"] = url

from cmms.settings import *  # noqa: E402, F403
from cmms.settings import DATA_DIR, DATABASES  # noqa: E402

RATE_LIMIT = ANONYMOUS_RATE_LIMIT = 0  # tests share one process, and so one count
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file anew
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if url:
    DATABASES["default"]["TEST"] = {"NAME": f"test_cmms_{os.getpid()}"}
else:
    # On disk, because threads must lock it as they do in production.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
