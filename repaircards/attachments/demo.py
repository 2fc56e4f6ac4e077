"""A drawn photo and a short document for the demo plant."""

import io

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from cmms.printing.document import Facts, render_pdf
from repaircards.attachments.files import attach
from repaircards.requests.models import Request

ORDER = 22


def populate() -> None:
    request = Request.objects.get(status=Request.Status.WAITING)
    attach(request, [ContentFile(_leaking_pump(), "synthetic-photo.png")], request.requested_by)
    ratings = Facts([("Flow", "420 m³/h"), ("Head", "38 m"), ("Speed", "1,480 rpm")])
    sheet = render_pdf("Data sheet (synthetic)", str(request.equipment), [ratings])
    attach(request.equipment, [ContentFile(sheet, "data-sheet.pdf")], None)


def _leaking_pump() -> bytes:
    picture, file = Image.new("RGB", (640, 480), "#cfd6dd"), io.BytesIO()
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 340, 640, 480), "#9aa3ad")
    draw.rectangle((70, 320, 580, 350), "#49525e")
    draw.rectangle((240, 220, 380, 245), "#77818d")
    draw.rectangle((140, 40, 200, 160), "#2c6e8f")
    draw.ellipse((80, 135, 270, 325), "#2c6e8f")
    draw.rounded_rectangle((360, 150, 560, 320), 18, "#3d7a5a")
    for top in (255, 290, 360):
        draw.ellipse((282, top, 294, top + 18), "#4aa3df")
    draw.ellipse((190, 390, 400, 440), "#4aa3df")
    picture.save(file, "PNG")
    return file.getvalue()
