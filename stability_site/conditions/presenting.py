"""A stored condition's result as blocks and spreadsheets, for pages and REST alike."""

from collections.abc import Sequence

from django.http import Http404, HttpResponse

from calc_engine.model import Snapshot
from stability_site.conditions import services
from stability_site.conditions.services import StoredCondition
from stability_site.reporting.blocks import Block
from stability_site.reporting.presenters.condition import condition_blocks
from stability_site.studies import downloads
from stability_site.studies.staleness import outdated
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of


def stored_condition(vessel: Vessel, snapshot: Snapshot, pk: int) -> StoredCondition:
    for now in services.stored_conditions(vessel, snapshot, [pk], with_data=True):
        return now
    raise Http404("There is no such condition.")


def blocks_of(now: StoredCondition, snapshot: Snapshot) -> Sequence[Block]:
    """Empty if there is no result."""
    result = now.result()
    blocks = condition_blocks(result, now.ship(snapshot)) if result else []
    return blocks if now.current else outdated(blocks)


def spreadsheet(vessel: Vessel, pk: int, form: str, table_id: str) -> HttpResponse:
    snapshot = snapshot_of(vessel)
    now = stored_condition(vessel, snapshot, pk)
    if not (blocks := blocks_of(now, snapshot)):
        raise Http404("This condition has not been calculated.")
    name = f"{vessel.name} - {now.row.name}"
    return downloads.spreadsheet(blocks, form, table_id, vessel_name=name, title="Tables", current=now.current)
