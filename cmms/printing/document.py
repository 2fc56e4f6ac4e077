"""A printable document, described as a list of blocks."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, is_dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import typst
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms.text import Text
from cmms.web.display import as_text

MOST_ROWS = 10_000  # Typst keeps all pages in memory, at about 130 MB for 1,000 rows
TEMPLATE = Path(__file__).with_name("document.typ")
# Matplotlib ships DejaVu Sans, which covers Latin, Cyrillic and Greek.
FONTS = Path(find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"  # type: ignore[union-attr,arg-type]


@dataclass(frozen=True)
class Heading:
    text: Text


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[Text, Text]]


@dataclass(frozen=True)
class Column:
    heading: Text
    width: float = 1  # a share of the page's width
    align: Literal["left", "center", "right"] = "left"


@dataclass(frozen=True)
class Row:
    cells: Sequence[Text]
    style: Literal["plain", "band", "total"] = "plain"  # a band is one cell across the table


@dataclass(frozen=True)
class Table:
    """Its header repeats on every page."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    font_size: float = 8.5
    ruled: bool = False  # lines between the columns too


@dataclass(frozen=True)
class Picture:
    svg: str
    description: Text
    width: float = 0.8  # a share of the page's width


@dataclass(frozen=True)
class Signatures:
    roles: Sequence[Text]
    captions: Sequence[Text] = field(default_factory=lambda: [_("Name"), _("Signature"), _("Date")])


Block = Heading | Paragraph | Facts | Table | Picture | Signatures


def render_pdf(title: Text, subtitle: Text, blocks: Sequence[Block], landscape: bool = False) -> bytes:
    if (rows := sum(len(block.rows) for block in blocks if isinstance(block, Table))) > MOST_ROWS:
        message = _(
            "A PDF holds at most %(most)d rows, and this has %(rows)d. "
            "Choose fewer units or a shorter period, or take another format."
        )
        raise ValidationError(message % {"most": MOST_ROWS, "rows": rows})
    document = {
        "title": title,
        "subtitle": subtitle,
        "landscape": landscape,
        "printed": _("Printed %(date)s") % {"date": as_text(timezone.localdate())},
        "page_label": _("Page %(page)s of %(pages)s") % {"page": "{page}", "pages": "{pages}"},
        "blocks": [{"type": type(block).__name__, **vars(block)} for block in blocks],
    }
    return compile_pdf(TEMPLATE, document)


def _plain(value: object) -> object:
    return vars(value) if is_dataclass(value) else str(value)


def compile_pdf(template: Path, data: object) -> bytes:
    """For a layout of its own: the template reads `json(bytes(sys.inputs.data))`."""
    inputs = {"data": json.dumps(data, default=_plain)}
    return typst.compile(str(template), sys_inputs=inputs, font_paths=[str(FONTS)], ignore_system_fonts=True)
