import pytest

from calc_engine.model import Space, dump, parse, parse_vessel
from stability_site.core.errors import Conflict
from stability_site.reporting.booklet.notes import standard_notes
from stability_site.vessels import services
from stability_site.vessels.editing.mirroring import space_pair
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.pontoon import PONTOON, box, stored, tank

VALVE = {"name": "Valve", "spaces": ["B", "C"], "open_at_sea": False}
SPACES = [*PONTOON["spaces"], tank("C", (20, 30))]


def test_a_connection_follows_a_rename_and_holds_back_a_deletion(user):
    vessel = stored(user, spaces=SPACES, connections=[VALVE])
    row = vessel.spaces.get(name="C")
    services.save_part(row, user, dump(services.part_of(row)) | {"name": "Deep"}, version=None)
    assert snapshot_of(vessel).vessel.connections[0].spaces == ("B", "Deep")
    with pytest.raises(Conflict, match="Valve"):
        services.delete_part(vessel.spaces.get(name="Deep"), user)


def test_a_mirrored_tank_overflows_on_its_own_side():
    wing = tank("Wing P", (30, 40), boxes=box((30, 40), (3, 5)))
    wing["tank"]["overflow"] = [[35, 5, 2]]
    port, starboard = space_pair(parse(Space, wing), parse_vessel(PONTOON))
    assert (port.tank.overflow, starboard.tank.overflow) == (((35, 5, 2),), ((35, -5, 2),))


def test_the_master_is_told_which_connections_to_keep_closed():
    vessel = parse_vessel(PONTOON | {"spaces": SPACES, "connections": [VALVE]})
    notes = {note.title: note.text for note in standard_notes(vessel)}
    assert "- A and B" in notes["Cross-flooding"] and "B and C" not in notes["Cross-flooding"]
    assert "Valve, between B and C" in notes["Connections closed at sea"]
