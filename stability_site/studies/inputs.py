"""Freezing a vessel's inputs for a job."""

import uuid
from datetime import timedelta
from functools import lru_cache

from django.utils import timezone

from calc_engine import model
from calc_engine.errors import InputError
from calc_engine.keys import engine_build
from calc_engine.model import Snapshot
from calc_engine.ship import Ship
from stability_site.studies.models import FrozenInputs, pack, unpack
from stability_site.vessels.building import built
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.files import StoredFiles
from stability_site.vessels.storage.snapshots import snapshot_of

_NAMESPACE = uuid.UUID("7b1c6f0e-52a4-4d0c-9a55-3f1d2f6b8c11")
# Long enough that a request which has just frozen a vessel has also stored what refers to it.
GRACE = timedelta(minutes=10)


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
    return built(snapshot)


def require_engine(build: str) -> None:
    """A job that was accepted by one engine must not be answered by another in its name."""
    if build != engine_build():
        raise InputError(f"It was accepted by another version than this worker's, {engine_build()}. Start it again.")
