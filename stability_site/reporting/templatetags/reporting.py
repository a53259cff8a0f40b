"""`{% blocks results %}` and filters for numbers."""

from django import template

from stability_site.reporting import formatting, web

register = template.Library()
register.simple_tag(web.render, name="blocks")
register.filter("number", formatting.number)
register.filter("heel", formatting.heel)
register.filter("trim", formatting.trim)
