"""What each release stored and promised, in a folder named by its version."""

import io
import json
import lzma
import tarfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

from django.core.management import call_command

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Release:
    version: str

    @property
    def data_folder(self):
        return HERE / self.version / "data-folder.tar.xz"

    @property
    def backup(self):
        return HERE / self.version / "backup.zip"

    @property
    def api_schema(self):
        return HERE / self.version / "api-schema.json.xz"

    def unpack(self, folder):
        with tarfile.open(self.data_folder) as archive:
            for member in archive:
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(archive.extractfile(member).read())
        return folder

    def promised(self):
        return json.loads(lzma.decompress(self.api_schema.read_bytes()))


RELEASES = [Release(path.parent.name) for path in sorted(HERE.glob("*/backup.zip"))]
THIS_RELEASE = Release(tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]["version"])


def api_schema_now():
    """Fails if a route or a field cannot be described."""
    output = io.StringIO()
    call_command("spectacular", "--fail-on-warn", "--format", "openapi-json", stdout=output)
    return json.loads(output.getvalue())
