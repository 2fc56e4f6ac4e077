"""Template tags and filters, available without {% load %}."""

from functools import cache
from typing import Any
from uuid import uuid4

from django import template
from django.utils.html import format_html, format_html_join
from lucide.templatetags.lucide import lucide

from cmms.web import display, layout

register = template.Library()
for show in (
    display.display,
    display.as_text,
    display.number,
    display.money,
    display.percent,
    display.duration,
):
    register.filter(show.__name__, show)
register.simple_tag(cache(lucide), name="lucide")  # which would write each icon's XML anew


@register.simple_tag(takes_context=True)
def menu(context: template.Context) -> list[dict[str, Any]]:
    return layout.menu(context["request"])


@register.simple_tag(takes_context=True)
def panels(context: template.Context, page: Any, slot: str = "body", record: Any = None) -> str:
    """The panels declared for a named page, or for the page of the record passed as `page`."""
    if not isinstance(page, str):
        page, record = type(page), page
    pieces = layout.render_panels(context["request"], page, slot, record)
    return format_html_join("", "{}", ([piece] for piece in pieces))


@register.simple_tag(takes_context=True)
def submission(context: template.Context) -> str:
    """The hidden fields of every POST form: the CSRF token, and a key that makes a repeat harmless."""
    return format_html(
        '<input type="hidden" name="csrfmiddlewaretoken" value="{}">'
        '<input type="hidden" name="submission" value="{}">',
        context["csrf_token"],
        uuid4().hex,
    )
