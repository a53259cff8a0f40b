"""Freezing a vessel's inputs for a job, and telling whether a result still belongs to them."""

import uuid
from collections.abc import Collection
from datetime import timedelta
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from django.utils import timezone

import calc_engine
from calc_engine import model
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from calc_engine.model.snapshot import digest_of
from calc_engine.ship import Ship, build_ship
from stability_site.studies.models import FrozenInputs, pack, unpack
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.files import StoredFiles
from stability_site.vessels.storage.snapshots import snapshot_of

_NAMESPACE = uuid.UUID("7b1c6f0e-52a4-4d0c-9a55-3f1d2f6b8c11")
# Long enough that a request which has just frozen a vessel has also stored what refers to it.
GRACE = timedelta(minutes=10)

_digests: WeakKeyDictionary[Snapshot, dict[str, str]] = WeakKeyDictionary()


def frozen_id(vessel: Vessel, snapshot: Snapshot) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, f"{vessel.pk} {snapshot.digest}")


def freeze(vessel: Vessel, snapshot: Snapshot) -> uuid.UUID:
    """Store the snapshot unless it is stored already. A row must refer to it, or it is pruned."""
    frozen = frozen_id(vessel, snapshot)
    if not FrozenInputs.objects.filter(pk=frozen).exists():
        data = pack([model.dump(snapshot.vessel), snapshot.file_digests])
        FrozenInputs.objects.bulk_create(
            [FrozenInputs(id=frozen, vessel=vessel, digest=snapshot.digest, data=data)], ignore_conflicts=True
        )
    return frozen


@lru_cache(maxsize=16)
def thaw(frozen: uuid.UUID) -> Snapshot:
    data, digests = unpack(FrozenInputs.objects.values_list("data", flat=True).get(pk=frozen))
    return Snapshot(model.parse_vessel(data), StoredFiles(digests), digests)


def prune(vessel: Vessel) -> None:
    """Forget the earlier states of a vessel that nothing refers to."""
    unused = {relation.name: None for relation in FrozenInputs._meta.related_objects}
    old = FrozenInputs.objects.filter(vessel=vessel, created_at__lt=timezone.now() - GRACE, **unused)
    old.exclude(digest=snapshot_of(vessel).digest).only("pk").delete()


@lru_cache(maxsize=8)
def ship_of(snapshot: Snapshot) -> Ship:
    return build_ship(snapshot)


@lru_cache(maxsize=8)
def ship_without(snapshot: Snapshot, ignored: tuple[str, ...]) -> Ship:
    """With the `ignored` keys at their defaults, so that no result can depend on what its key leaves out."""
    ship, fields = ship_of(snapshot), model.Vessel.model_fields
    defaults = {key: fields[key].get_default(call_default_factory=True) for key in ignored}
    return ship.with_vessel(ship.vessel.model_copy(update=defaults))


def require_engine(version: str) -> None:
    """A job that was accepted by one version must not be answered by another in its name."""
    if version != calc_engine.__version__:
        raise InputError(f"It was accepted by version {version}, but this worker runs {calc_engine.__version__}.")


def key_of(snapshot: Snapshot, ignored: Collection[str], more: Any = None) -> str:
    """Names all that a result depends on: the engine, the inputs but for the `ignored` keys, and `more`."""
    if snapshot not in _digests:
        sections = model.dump(snapshot.vessel) | {"files": snapshot.file_digests}
        _digests[snapshot] = {key: digest_of(value) for key, value in sections.items()}
    kept = {key: digest for key, digest in _digests[snapshot].items() if key not in ignored}
    return digest_of([calc_engine.__version__, kept, more])
