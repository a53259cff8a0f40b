import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.model import dump, parse_vessel
from stability_site.core.errors import Conflict
from stability_site.vessels import services
from stability_site.vessels.editing.changes import BreaksOtherParts, EditConflict, version_of
from stability_site.vessels.editing.mirroring import other_side
from stability_site.vessels.models import AuditEvent, Filling, StoredFile, Tank, Vessel
from stability_site.vessels.storage.files import Upload
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.pontoon import PONTOON, box, stored, tank
from tests.support.vessels import CASES, case_vessel


def edit(row, user, version=None, accept_faults=False, **changes):
    data = dump(services.part_of(row)) | changes
    return services.save_part(row, user, data, version=version, accept_faults=accept_faults)


@pytest.fixture
def vessel(user):
    return stored(user)


@pytest.mark.parametrize("name", ["barge", "tanker", "weather"])
def test_a_stored_case_reads_back_equal(user, name):
    original = read_vessel_path(CASES / f"{name}.yaml")
    snapshot = snapshot_of(case_vessel(user, name))
    assert snapshot.vessel == original.vessel
    assert snapshot.digest == original.digest


def test_keys_without_a_column_read_back_equal(vessel):
    assert snapshot_of(vessel).vessel == parse_vessel(PONTOON)


def test_queries_do_not_grow_with_the_vessel(user):
    def queries(size):
        spaces = [tank(f"T{i}", (i, i + 1)) for i in range(size)]
        conditions = [{"name": f"C{i}", "tanks": {s["name"]: 10 for s in spaces}} for i in range(size // 3)]
        vessel = stored(user, spaces=spaces, conditions=conditions, openings=[], damage_cases=[])
        counts = []
        for step in (snapshot_of, snapshot_of, lambda v: edit(v.conditions.first(), user, notes="Changed")):
            with CaptureQueriesContext(connection) as captured:
                step(vessel)
            counts.append(len(captured))
        return counts

    small, large = queries(3), queries(30)
    assert small == large
    assert small[:2] == [11, 1]


def test_renaming_a_space_follows_through(vessel, user):
    row = vessel.spaces.get(name="A")
    edit(row, user, name="Aft peak")
    now = snapshot_of(vessel).vessel
    assert vessel.spaces.get(pk=row.pk).name == "Aft peak"
    assert now.spaces[1].connected_to == ("Aft peak",)
    assert now.spaces[2].subtract_spaces == ("Aft peak", "B")
    assert (now.openings[0].name, now.openings[0].space) == ("A", "Aft peak")
    assert list(now.conditions[0].tanks) == ["Aft peak", "B"]
    assert list(now.conditions[0].stages[0].tanks) == ["Aft peak"]
    assert now.damage_cases[0].spaces == ("Aft peak", "Hold")


def test_deleting_a_space_in_use_says_where(vessel, user):
    with pytest.raises(Conflict) as refusal:
        services.delete_part(vessel.spaces.get(name="A"), user)
    for place in ("Spaces › Hold", "Openings › A", "Conditions › Ballast › stages › Half way", "Aft › spaces"):
        assert place in str(refusal.value)
    assert vessel.spaces.count() == 3


def test_deleting_keeps_the_order_of_the_rest(user):
    spaces = [tank(name, (i, i + 1)) for i, name in enumerate("CBA")]
    vessel = stored(user, spaces=spaces, conditions=[], openings=[], damage_cases=[])
    services.delete_part(vessel.spaces.get(name="C"), user)
    services.add_part(vessel, user, "spaces", tank("D", (5, 6)))
    edit(vessel.spaces.get(name="B"), user, tank=None)
    assert [(s.name, bool(s.tank)) for s in snapshot_of(vessel).vessel.spaces] == [("B", 0), ("A", 1), ("D", 1)]
    assert Tank.objects.count() == 2


def test_a_stale_edit_is_refused_but_an_edit_of_another_part_is_not(vessel, user):
    condition, space = vessel.conditions.get(), vessel.spaces.get(name="B")
    versions = [version_of(services.part_of(row)) for row in (condition, space)]
    edit(condition, user, versions[0], notes="First")
    with pytest.raises(EditConflict):
        edit(condition, user, versions[0], notes="Second")
    assert edit(space, user, versions[1], permeability=0.9).permeability == 0.9
    assert snapshot_of(vessel).vessel.conditions[0].notes == "First"


def test_a_refused_edit_leaves_nothing_behind(vessel, user):
    before = snapshot_of(vessel).digest
    with pytest.raises(InputError, match="overlap"):
        services.add_part(vessel, user, "spaces", tank("C", (15, 30)))
    with pytest.raises(InputError) as refusal:
        edit(vessel.conditions.get(), user, tanks={"A": {"volume": 201}})
    assert refusal.value.problems[0].field.startswith("tanks")
    assert (snapshot_of(vessel).digest, vessel.events.count(), Filling.objects.count()) == (before, 1, 2)


def test_an_overlap_cannot_be_forced_from_either_side(vessel, user):
    for name, x in (("A", (0, 12)), ("B", (8, 20))):
        with pytest.raises(InputError, match="overlap") as refusal:
            edit(vessel.spaces.get(name=name), user, accept_faults=True, boxes=box(x))
        assert not isinstance(refusal.value, BreaksOtherParts)


def test_a_fault_that_an_edit_causes_elsewhere_must_be_accepted(vessel, user):
    row = vessel.spaces.get(name="A")
    with pytest.raises(BreaksOtherParts, match="Ballast"):
        edit(row, user, boxes=box((0, 5)))
    edit(row, user, accept_faults=True, boxes=box((0, 5)))
    assert services.faults(snapshot_of(vessel))
    edit(vessel.conditions.get(), user, tanks={"A": 50})
    assert not services.faults(snapshot_of(vessel))


def test_an_existing_fault_traps_no_one(user):
    spaces = [tank("A", (0, 12)), tank("B", (10, 20)), tank("C", (30, 42)), tank("D", (40, 50))]
    vessel = stored(user, check=False, spaces=spaces, damage_cases=[])
    services.save_section(vessel, user, "lightship", {"mass": 410, "lcg": "#50", "vcg": 2})
    edit(vessel.spaces.get(name="B"), user, name="Renamed")
    edit(vessel.spaces.get(name="A"), user, boxes=box((0, 11)))
    edit(vessel.spaces.get(name="A"), user, boxes=box((0, 10)))
    edit(vessel.spaces.get(name="D"), user, boxes=box((42, 50)))
    assert not services.faults(snapshot_of(vessel))
    assert snapshot_of(vessel).vessel.lightship.lcg == 25


def test_a_mirrored_pair(vessel, user):
    wing = tank("Wing", (30, 40)) | {"boxes": box((30, 40), y=("2 S", "5 S"))}
    wing["tank"]["sounding_pipe"] = [(31, -3, 0), (31, -4, 5)]
    services.add_part(vessel, user, "spaces", wing, mirrored=True)
    vent = {"name": "Vent S", "at": [32, -4, 6], "kind": "unprotected", "space": "Wing S"}
    services.add_part(vessel, user, "openings", vent, mirrored=True)
    now = snapshot_of(vessel).vessel
    assert [(space.name, space.mirror_of) for space in now.spaces[3:]] == [("Wing S", None), ("Wing P", "Wing S")]
    assert now.spaces[4].tank.sounding_pipe == ((31, 3, 0), (31, 4, 5))
    assert (now.openings[2].name, now.openings[2].at, now.openings[2].space) == ("Vent P", (32, 4, 6), "Wing P")


@pytest.mark.parametrize(
    ("name", "twin"),
    [("DB 3P", "DB 3S"), ("WBT (S) aft", "WBT (P) aft"), ("Port wing", "Starboard wing"), ("Pump room", None)],
)
def test_names_of_the_other_side(name, twin):
    assert other_side(name) == twin


def test_the_audit_trail_says_what_changed_and_cannot_be_changed(vessel, user):
    services.save_section(vessel, user, "lightship", {"mass": 410, "lcg": 25, "vcg": 2})
    event = vessel.events.first()
    assert (event.user, event.changes) == (user, [{"field": "lightship.mass", "before": 400, "after": 410}])
    for tamper in (event.save, event.delete, vessel.events.all().delete, lambda: vessel.events.update(summary="")):
        with pytest.raises(TypeError):
            tamper()
    services.delete_vessel(vessel, user)
    assert AuditEvent.objects.filter(vessel_name="Pontoon").count() == 3


def test_sisters_share_a_file_until_the_last_is_deleted(vessel, user):
    services.attach_file(vessel, user, "notes.stl", Upload(b"repaired", b"as sent", "hull.igs", {"changes": 1}))
    sister = services.copy_vessel(vessel, user, "Pontoon II")
    services.delete_vessel(vessel, user)
    assert snapshot_of(sister).vessel == parse_vessel(PONTOON | {"name": "Pontoon II"})
    assert snapshot_of(sister).files["notes.stl"] == b"repaired"
    assert bytes(sister.files.get().original.content) == b"as sent"
    services.delete_vessel(sister, user)
    assert not StoredFile.objects.exists()
    assert not Vessel.objects.exists()


def test_a_sister_does_not_inherit_what_was_measured(user):
    inclining = {"name": "At the yard", "water_density": 1.01, "tanks": {"A": 10}}
    lightship = PONTOON["lightship"] | {"source": "inclining"}
    vessel = stored(user, inclinings=[inclining], lightship=lightship, yard_number="12")
    assert snapshot_of(services.copy_vessel(vessel, user, "Pontoon")).vessel == parse_vessel(PONTOON)


def test_merging_replaces_by_name_and_is_all_or_nothing(vessel, user):
    for entries in ([tank("C", (20, 30)), tank("C", (30, 40))], [tank("C", (20, 30)), tank("D", (25, 40))]):
        with pytest.raises(InputError):
            services.merge_parts(vessel, user, "spaces", entries)
    assert vessel.spaces.count() == 3
    kept = vessel.spaces.get(name="B").pk
    services.merge_parts(vessel, user, "spaces", [tank("C", (20, 30)), tank("B", (10, 15))])
    assert [space.name for space in snapshot_of(vessel).vessel.spaces] == ["A", "B", "Hold", "C"]
    assert services.part_of(vessel.spaces.get(pk=kept)).boxes[0].x == (10, 15)
