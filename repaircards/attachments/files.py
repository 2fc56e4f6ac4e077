"""Taking files in, and giving them out so that none can run in a browser."""

import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from cmms.accounts.models import User
from cmms.disk import sync_folder
from repaircards.attachments.models import OWNERS, Attachment

LARGEST_MEGABYTES = 25
MOST_AT_ONCE = 10
PREVIEW_PIXELS = 480
# A small file can unpack to gigabytes. JPEG is measured after it is decoded at reduced size.
MOST_PIXELS = 40_000_000
_IMAGE_TYPES = {
    "JPEG": "image/jpeg",
    "MPO": "image/jpeg",
    "PNG": "image/png",
    "WEBP": "image/webp",
    "GIF": "image/gif",
}


def check_files(files: Sequence[File]) -> None:
    if len(files) > MOST_AT_ONCE:
        raise ValidationError(_("Add at most %(count)d files at a time.") % {"count": MOST_AT_ONCE})
    for file in files:
        if file.size > LARGEST_MEGABYTES * 2**20:
            said = {"name": file.name, "limit": LARGEST_MEGABYTES}
            raise ValidationError(_("“%(name)s” is larger than %(limit)d MB.") % said)


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Cleans to a list."""

    widget = FilesInput

    def __init__(self, required: bool = False) -> None:
        super().__init__(label=_("Photos or files"), required=required)

    def clean(self, data: Any, initial: Any = None) -> list[File]:
        clean_one = super().clean
        files = [file for file in map(clean_one, data or [None]) if file]
        check_files(files)
        return files


def attach(owner: Any, files: Sequence[File], user: User | None) -> list[Attachment]:
    """Call it last in an action: a transaction that is rolled back cannot take files off the disk."""
    field = next(name for name, model in OWNERS.items() if isinstance(owner, model))
    attachments = []
    for file in files:
        image_type, preview = _as_image(file)
        attachment = Attachment(name=file.name or "", size=file.size, uploaded_by=user, **{field: owner})
        attachment.image_type = image_type
        attachment.file.save("file", file, save=False)
        if preview:
            attachment.preview.save("preview", ContentFile(preview), save=False)
        for stored in filter(None, (attachment.file, attachment.preview)):
            _flush(Path(stored.path))
        attachment.save()
        attachments.append(attachment)
    return attachments


def _flush(path: Path) -> None:
    """Else a power cut could keep the row and lose the file, or a folder that was made for it."""
    with path.open("r+b") as file:  # Windows flushes only what is open for writing
        os.fsync(file.fileno())
    top = Path(default_storage.path("")).parent
    for folder in path.parents:
        if folder.is_relative_to(top):
            sync_folder(folder)


def _as_image(file: File) -> tuple[str, bytes]:
    """The media type and a small JPEG; both empty for what is no photo that a browser can show."""
    preview = io.BytesIO()
    try:
        with Image.open(file, formats=["JPEG", "PNG", "WEBP", "GIF"]) as image:
            image.draft("RGB", (PREVIEW_PIXELS, PREVIEW_PIXELS))
            if image.width * image.height > MOST_PIXELS:
                return "", b""
            image.thumbnail((PREVIEW_PIXELS, PREVIEW_PIXELS))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
            paper = Image.new("RGBA", upright.size, "white")
            Image.alpha_composite(paper, upright).convert("RGB").save(preview, "JPEG", quality=80)
            return _IMAGE_TYPES[str(image.format)], preview.getvalue()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return "", b""


def serve(attachment: Attachment, *, preview: bool = False) -> FileResponse:
    stored = attachment.preview if preview else attachment.file
    try:
        content = stored.open("rb")
    except (FileNotFoundError, ValueError) as missing:
        raise Http404 from missing
    response = FileResponse(
        content,
        content_type="image/jpeg" if preview else attachment.image_type or "application/octet-stream",
        as_attachment=not attachment.image_type,
        filename=attachment.name,
    )
    response["Content-Security-Policy"] = (
        "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
    )
    response["X-Content-Type-Options"] = "nosniff"
    return response
