"""Every route of the site, and addresses on them that lead to real objects."""

from django.urls import get_resolver, reverse

from stability_site.imports.tables import KINDS
from stability_site.lightship.measurements import MEASUREMENTS
from stability_site.studies.study import STUDIES
from stability_site.vessels.editing.sections import all_keys

# The kind of object that `pk` stands for, by the first of these words that is in the route's name.
_OBJECTS = {
    **{kind: kind for kind in ("booklet", "job", "token", "person", "space", "opening", "condition", "member")},
    "reset_password": "person",
    "imports:report": "file",
    "imports:original": "file",
    "api-file": "file",
    "import": "import",
}
# What the other parts of a path stand for. Where they lead to code of their own, all of them.
_SLUGS = {
    "vessels:section": [{"key": key} for key in all_keys()],
    "vessels:export": [{"suffix": "yaml"}],
    "studies:study": [{"slug": slug} for slug in STUDIES],
    "studies:detail": [{"slug": s.slug, "detail": detail.slug} for s in STUDIES.values() for detail in s.details],
    "studies:action": [{"slug": s.slug, "action": action.slug} for s in STUDIES.values() for action in s.actions],
    "lightship:measurement": [{"slug": slug} for slug in MEASUREMENTS],
    "lightship:report": [{"slug": "inclining"}],
    "imports:table": [{"kind": kind} for kind in KINDS],
}
_USUAL = {"slug": "tank-tables", "study": "tank-tables", "form": "xlsx", "kind": "fillings", "suffix": "csv"}


def _walk(patterns, namespace="", parameters=()):
    for entry in patterns:
        inner = (*parameters, *entry.pattern.regex.groupindex)
        if hasattr(entry, "url_patterns"):
            yield from _walk(entry.url_patterns, f"{entry.namespace}:" if entry.namespace else namespace, inner)
        else:
            yield f"{namespace}{entry.name}", inner


def routes():
    """The parameters of each route's path, by the route's name."""
    found = list(_walk(get_resolver().url_patterns))
    assert len(found) == len(dict(found)), "each route needs a name of its own"
    return dict(found)


def object_of(name):
    return next(kind for word, kind in _OBJECTS.items() if word in name)


def addresses(site, name, parameters, **instead):
    known = _USUAL | {"vessel_id": site.vessel.pk, "other": site.ids["booklet"]}
    if "pk" in parameters:
        known["pk"] = site.ids[object_of(name)]
    for slugs in _SLUGS.get(name, [{}]):
        values = known | slugs | instead
        yield reverse(name, kwargs={parameter: values[parameter] for parameter in parameters})
