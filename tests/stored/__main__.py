"""`python -m tests.stored` writes this version's stored database, backup and API schema."""

import json
import lzma
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import django

from tests.stored import HERE, THIS_RELEASE, api_schema_now


def write(release):
    from django.db import connection

    from tests.scratch import cmms, every_upload, installation
    from tests.stored.plant import fill_every_table

    release.backup.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, installation(Path(scratch)) as folder:
        fill_every_table(folder)
        print(cmms("backup", release.backup, "--overwrite"), end="")
        connection.cursor().execute("VACUUM")
        connection.close()
        with tarfile.open(release.data_folder, "w:xz") as archive:
            for name in [Path("cmms.sqlite3"), *("uploads" / name for name in sorted(every_upload(folder)))]:
                archive.add(folder / name, name.as_posix())
    release.api_schema.write_bytes(lzma.compress(json.dumps(api_schema_now()).encode()))


if __name__ == "__main__":
    tag = f"v{THIS_RELEASE.version}"
    if subprocess.run(["git", "tag", "--list", tag], cwd=HERE, capture_output=True).stdout:
        sys.exit(f"{tag} is released, so its files never change. Raise the version in pyproject.toml first.")
    os.environ.pop("CMMS_TEST_DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    write(THIS_RELEASE)
