"""Reads a vessel's rows into the engine's frozen snapshot."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.db import models
from django.http import Http404

from calc_engine import model as inputs
from calc_engine.model import Snapshot
from stability_site.vessels.models import Condition, Filling, GeometryFile, Item, Opening, Section, Space, Tank, Vessel
from stability_site.vessels.storage.files import StoredFiles
from stability_site.vessels.storage.rows import COLUMNS

MOST_CACHED = 32
_cache: OrderedDict[UUID, Snapshot] = OrderedDict()
_cache_lock = threading.Lock()


def snapshot_of(vessel: Vessel) -> Snapshot:
    """The vessel as it is now: one query if it has not changed, otherwise eleven, whatever its size."""
    return current(vessel.pk)[1]


def snapshot_as_read(vessel: Vessel) -> Snapshot:
    """For a row that has only just been read: no query at all if she has not changed."""
    with _cache_lock:
        snapshot = _cache.get(vessel.state)
    return snapshot or snapshot_of(vessel)


def current(vessel_id: int) -> tuple[UUID, Snapshot]:
    """The snapshot, and the `Vessel.state` that it shows."""
    state = _state(vessel_id)
    while True:
        with _cache_lock:
            if state in _cache:
                _cache.move_to_end(state)
                return state, _cache[state]
        try:
            data, digests = _read(vessel_id)
        except LookupError:
            if state == (state := _state(vessel_id)):
                raise
            continue
        # Rows that were read while someone else wrote may not belong together.
        if state == (state := _state(vessel_id)):
            snapshot = Snapshot(inputs.parse(inputs.Vessel, data), StoredFiles(digests), digests)
            with _cache_lock:
                _cache[state] = snapshot
                if len(_cache) > MOST_CACHED:
                    _cache.popitem(last=False)
            return state, snapshot


def _state(vessel_id: int) -> UUID:
    state = Vessel.objects.filter(pk=vessel_id).values_list("state", flat=True).first()
    if state is None:
        raise Http404("This vessel has been deleted.")
    return state


def _entries(table: type[models.Model], links: tuple[str, ...], **where: int) -> Iterator[tuple[Any, ...]]:
    """Each row as plain data, followed by the values of `links`."""
    columns = COLUMNS[table]
    for extra, *values in table._default_manager.filter(**where).values_list("extra", *columns, *links):
        given = {column: value for column, value in zip(columns, values, strict=False) if value not in (None, "")}
        yield extra | given, *values[len(columns) :]


def _read(vessel_id: int) -> tuple[dict[str, Any], dict[str, str]]:
    data = dict(Section.objects.filter(vessel=vessel_id).values_list("key", "value"))
    for (particulars,) in _entries(Vessel, (), pk=vessel_id):
        data |= particulars
    spaces = {pk: space for space, pk in _entries(Space, ("pk",), vessel=vessel_id)}
    for tank, pk in _entries(Tank, ("pk",), space__vessel=vessel_id):
        spaces[pk]["tank"] = tank
    data["spaces"] = list(spaces.values())
    data["openings"] = [
        opening | {"at": at, "space": space}
        for opening, space, *at in _entries(Opening, ("space__name", "x", "y", "z"), vessel=vessel_id)
    ]
    conditions = {pk: row | {"items": [], "tanks": {}} for row, pk in _entries(Condition, ("pk",), vessel=vessel_id)}
    for item, pk in _entries(Item, ("condition",), condition__vessel=vessel_id):
        conditions[pk]["items"].append(item)
    for filling, pk, tank_id in _entries(Filling, ("condition", "tank"), condition__vessel=vessel_id):
        conditions[pk]["tanks"][spaces[tank_id]["name"]] = filling
    data["conditions"] = list(conditions.values())
    return data, dict(GeometryFile.objects.filter(vessel=vessel_id).values_list("name", "stored"))
