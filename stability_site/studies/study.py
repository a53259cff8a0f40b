"""What a kind of study declares. Its page, jobs, downloads and REST routes all follow from this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.http import urlencode

from calc_engine.model import Vessel
from calc_engine.model.base import Model
from calc_engine.ship import Ship
from calc_engine.work import Work
from stability_site.reporting.blocks import Block
from stability_site.reporting.formatting import editable
from stability_site.vessels import models

Choices = Mapping[str, Callable[[Vessel], Iterable[str]]]


class NoOptions(Model):
    """This takes no options."""


@dataclass(frozen=True)
class View:
    """What a presenter knows beside the result. `ship` is the one that the result belongs to, even if it is stale."""

    study: "Study"
    vessel_id: int
    ship: Ship
    options: Any
    parameters: Any = None
    printed: bool = False

    def link(self, detail: str, **parameters: Any) -> str:
        """The address of a detail page, for a cell or a shape. Empty in print."""
        if self.printed:
            return ""
        page = reverse("studies:detail", args=[self.vessel_id, self.study.slug, detail])
        return with_query(page, self.options, **parameters)


@dataclass(frozen=True, kw_only=True)
class Detail:
    """A page that is worked out while the person waits, such as one damage case.

    `run(result, view)` finds it from the study's result and `view.parameters`, raising InputError for a name that
    it does not know.
    """

    slug: str
    title: str
    parameters: type[Model]
    result: Any
    run: Callable[[Any, View], Any]
    present: Callable[[Any, View], Sequence[Block]]
    heading: Callable[[Any], str] | None = None


@dataclass(frozen=True, kw_only=True)
class Action:
    """A designer's button that leads to `view(request, vessel)`. With `post`, it is pressed, not followed."""

    slug: str
    title: str
    view: Callable[[HttpRequest, models.Vessel], HttpResponseBase]
    post: bool = False
    confirm: str = ""


@dataclass(frozen=True, kw_only=True)
class Study:
    """One kind of calculation.

    `work(ship, options)` is the engine's divided calculation of a `result`; see `calc_engine.work`.

    `options` is flat: numbers, flags, words and tuples of numbers. A field in `choices`, or named `condition`, `tank`
    or `space`, is picked from the vessel's names, and if it is required it starts at the first of them.

    `sections` are the keys of the vessel file that hold its settings.

    `missing(vessel)` says in a sentence what must be defined first, or is empty. `verdict(result)` gives `pass`,
    `fail`, `not_evaluated` or `not_applicable`, and puts the study on the vessel's overview. A `quick` study takes
    seconds at most, and starts when its page is opened.
    """

    slug: str
    title: str
    description: str
    group: str = "Results"
    order: int = 100
    result: Any
    work: Callable[[Ship, Any], Work[Any]]
    present: Callable[[Any, View], Sequence[Block]]
    options: type[Model] = NoOptions
    choices: Choices = field(default_factory=dict)
    sections: Sequence[str] = ()
    needs_lightship: bool = True
    missing: Callable[[Vessel], str] | None = None
    verdict: Callable[[Any], str] | None = None
    quick: bool = False
    details: Sequence[Detail] = ()
    actions: Sequence[Action] = ()

    def url(self, vessel_id: int, options: Model | None = None) -> str:
        return with_query(reverse("studies:study", args=[vessel_id, self.slug]), options)

    def lacks(self, vessel: Vessel) -> str:
        """Why it cannot be calculated yet; empty if it can."""
        if vessel.hull is None:
            return "The vessel has no hull yet."
        if self.needs_lightship and vessel.lightship is None:
            return "The vessel has no lightship yet."
        return self.missing(vessel) if self.missing else ""


STUDIES: dict[str, Study] = {}


def register(study: Study) -> Study:
    if study.slug in STUDIES:
        raise ValueError(f"Two studies are called {study.slug!r}")
    STUDIES[study.slug] = study
    return study


def by_slug(offered: Iterable[Any], slug: str) -> Any:
    """The study, detail or action that an address names."""
    for entry in offered:
        if entry.slug == slug:
            return entry
    raise Http404


def with_query(address: str, options: Model | None = None, **more: Any) -> str:
    given = (options.model_dump(mode="json", exclude_defaults=True) if options else {}) | more
    query = urlencode({name: as_text(value) for name, value in given.items()})
    return f"{address}?{query}" if query else address


def as_text(value: Any) -> str:
    """An option as it is written in an address or a form."""
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else editable(value) if isinstance(value, float) else str(value)
