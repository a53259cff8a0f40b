"""What other apps add to a vessel's sidebar and overview, from `AppConfig.ready`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from django.urls import reverse

from calc_engine.model import Snapshot
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Role, Vessel

GROUPS = ["", "Model", "Loading", "Results", "Damage", "Booklet", "Settings", "Vessel"]


@dataclass(frozen=True)
class Entry:
    group: str
    title: str
    view_name: str
    order: int
    kwargs: dict[str, Any] = field(default_factory=dict)

    def url(self, vessel: Vessel) -> str:
        return reverse(self.view_name, kwargs={"vessel_id": vessel.pk, **self.kwargs})


@dataclass(frozen=True)
class Step:
    """A line of the overview. The first that is `missing` or needs `attention` is what comes next."""

    title: str
    state: Literal["done", "missing", "attention", "optional"]
    detail: str
    url: str
    action: str
    order: int


StepSource = Callable[[Vessel, Snapshot], Iterable[Step]]
_entries: dict[tuple[str, ...], Entry] = {}
_step_sources: list[StepSource] = []
_tabs: dict[str, tuple[str, ...]] = {}
_hidden: set[str] = set()
_landing: dict[str, str] = {}


def add(group: str, title: str, view_name: str, order: int = 100, **kwargs: Any) -> None:
    """A sidebar link to `reverse(view_name, vessel_id=..., **kwargs)`. A later link to the same page replaces it."""
    _entries[view_name, *map(str, kwargs.values())] = Entry(group, title, view_name, order, kwargs)


def add_section(group: str, title: str, key: str, order: int = 100) -> None:
    """A sidebar link to the form of a section of the vessel file."""
    add(group, title, "vessels:section", order, key=key)


def add_steps(source: StepSource) -> None:
    if source not in _step_sources:
        _step_sources.append(source)


def add_tabs(*keys: str) -> None:
    """Sections that share the sidebar link of the first, and appear as tabs on one another's pages."""
    _tabs.update(dict.fromkeys(keys, keys))


def tabs_of(key: str) -> tuple[str, ...]:
    return _tabs.get(key, (key,))


def hide_section(key: str) -> None:
    """For a section that an app edits on pages of its own."""
    _hidden.add(key)


def set_reviewer_page(view_name: str) -> None:
    """Where the list of vessels sends a class reviewer, who may not open the live model."""
    _landing[Role.REVIEWER] = view_name


def landing_url(vessel: Vessel) -> str:
    return reverse(_landing.get(vessel.role or "", "vessels:overview"), kwargs={"vessel_id": vessel.pk})


def _place(entry: Entry) -> tuple[float, str, int]:
    rank = GROUPS.index(entry.group) if entry.group in GROUPS else GROUPS.index("Booklet") - 0.5
    return rank, entry.group, entry.order


def entries() -> list[Entry]:
    """A section that no app has placed is listed under Settings."""
    unplaced = [
        Entry("Settings", sections.title_of(key), "vessels:section", 100, {"key": key})
        for key in sections.all_keys()
        if ("vessels:section", key) not in _entries and tabs_of(key)[0] == key and key not in _hidden
    ]
    return sorted([*_entries.values(), *unplaced], key=_place)


def steps(vessel: Vessel, snapshot: Snapshot) -> list[Step]:
    return sorted((step for source in _step_sources for step in source(vessel, snapshot)), key=lambda step: step.order)


def next_step(found: Iterable[Step]) -> Step | None:
    return next((step for step in found if step.state in ("missing", "attention")), None)
