"""Pieces of a vessel's pages."""

import json
from typing import Any

from django import template
from django.template.context import RequestContext
from django.utils.text import Truncator

from stability_site.reporting.formatting import MISSING
from stability_site.schema_forms import wording
from stability_site.vessels import navigation
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Vessel

register = template.Library()


@register.inclusion_tag("vessels/sidebar.html", takes_context=True)
def vessel_sidebar(context: RequestContext, vessel: Vessel) -> dict[str, Any]:
    links = [{"group": entry.group, "title": entry.title, "url": entry.url(vessel)} for entry in navigation.entries()]
    path = context.get("sidebar_path") or context.request.path
    above = (link for link in links if path.startswith(link["url"]))
    return {"vessel": vessel, "links": links, "current": max(above, key=lambda link: len(link["url"]), default=None)}


@register.filter
def place(path: str) -> str:
    return sections.place_in_words(path)


@register.filter
def plain_value(value: Any) -> str:
    """A value of the vessel file, short enough for a table's cell."""
    text = MISSING if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return Truncator(text.replace('"', "")).chars(240)


@register.filter
def ship_type(value: str) -> str:
    return wording.choice("type", value)
