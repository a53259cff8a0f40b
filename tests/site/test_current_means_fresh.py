"""Whichever key of a vessel changes, a result that is still called current equals one calculated afresh."""

import random

from calc_engine.calculate import calculate_condition
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.model.reads import KEYS
from calc_engine.processes import finish
from calc_engine.results import to_json
from calc_engine.ship import build_ship
from stability_site.conditions import services as conditions
from stability_site.studies import services as studies
from stability_site.studies.models import unpack
from stability_site.studies.study import STUDIES
from stability_site.vessels import services as vessels
from stability_site.vessels.editing.changes import change
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.booklets import COASTER, box
from tests.support.inclinings import simulated

FULL = (0, 5)
POSITIONS = [{"offset": offset, "height": height} for offset in (0, 2) for height in (0, 1, 2)]
TANKER = COASTER | {
    "type": "oil_tanker",
    "service_speed": 10,
    "spaces": [
        {"name": "Aft", "boxes": box((0, 20), z=FULL), "use": "machinery", "permeability": 0.1},
        {"name": "Port", "boxes": box((20, 30), (0, 5), FULL), "connected_to": ["DB"]},
        {"name": "DB", "boxes": box((20, 30), (-5, 0), FULL), "tank": {"content": "ballast", "density": 1}},
        {"name": "Fore", "boxes": box((30, 50), z=FULL), "permeability": 0.1},
    ],
    "conditions": [COASTER["conditions"][0], COASTER["conditions"][3] | {"tanks": {"DB": 4}}],
    "criteria": ["Own"],
    "criteria_sets": [{"name": "Own", "includes": ["is2008.gm", "is2008_weather"]}],
    "damage_rules": [{"rule": "marpol", "generate": False}],
    "damage_cases": [{"name": "Side", "spaces": ["DB"]}],
    "damage": {"intermediate_stages": 1},
    "subdivision": {"equalising_time": 0.5, "trims": []},
    "tables": {"limit_draughts": [2], "draughts": [2], "trims": [0], "heels": [20], "sounding_step": 2.5},
}


def edits(seed):
    """A new value for each key, of a size that the seed chooses."""
    chance = random.Random(seed)

    def about(value):
        return round(value * chance.uniform(1.02, 1.08), 3)

    words = ("name", "imo_number", "flag", "owner", "builder", "yard_number", "classification", "description")
    return {
        **dict.fromkeys(words, "Other"),
        **{key: about(TANKER[key]) for key in ("length_bp", "breadth", "depth", "summer_draught", "service_speed")},
        "type": chance.choice(["chemical_tanker", "gas_carrier"]),
        "water_density": about(1.025),
        "load_line_length": about(50),
        "freeboard_type": "A",
        "keel_laid": "2005",
        "eu_service": True,
        "connections": [{"name": "Duct", "spaces": ["Port", "Fore"], "open_at_sea": False}],
        "deadweight": about(6000),
        "sharp_bilge": True,
        "bilge_keel_area": about(8),
        "passengers": chance.randint(13, 40),
        "crew": chance.randint(3, 12),
        "keel_thickness": about(0.02),
        "shell_factor": about(1),
        "frames": {"spacings": [{"from_frame": 0, "spacing": about(0.6)}]},
        "hull": {"boxes": box((0, 50), z=(0, about(5)))},
        "appendages": [{"name": "Trunk", "boxes": box((20, 30), (-3, 3), (4, about(6)))}],
        "deck_edge": [[0, 5, about(3)], [50, 5, 4]],
        "draught_marks": [{"name": "Aft", "x": about(2)}],
        "spaces": [*TANKER["spaces"][:3], {"name": "Fore", "boxes": box((30, 50), z=FULL), "permeability": about(0.3)}],
        "openings": [{"name": "Door", "at": [25, -4, about(4)], "kind": "unprotected"}],
        "windage": [{"name": "Side", "points": [[0, 0], [50, 0], [50, about(9)], [0, 9]]}],
        "lightship": TANKER["lightship"] | {"vcg": about(3)},
        "inclinings": [simulated(build_ship(Snapshot(parse_vessel(COASTER))))],
        "simple_roll_test": {"factor": 0.8, "runs": [{"rolls": 5, "time": about(25)}]},
        "roll_test": {"weights": 2, "readings": [at | {"period": about(5)} for at in POSITIONS]},
        "roll_test_plan": {"weights": 2, "displacement": 30, "gm": 0.7, "period": about(5), "positions": POSITIONS},
        "conditions": [TANKER["conditions"][0], TANKER["conditions"][1] | {"tanks": {"DB": about(10)}}],
        "free_surfaces": {"residue": 5},
        "criteria": ["is2008_general"],
        "criteria_sets": [{"name": "Own", "criteria": [{"name": "GM", "quantity": "gm", "at_least": about(1)}]}],
        "intact": {"wind_pressure": about(700)},
        "second_generation": {"edition": "draft_2013"},
        "tables": TANKER["tables"] | {"trims": [about(0.1)], "sounding_step": about(2)},
        "damage_cases": [{"name": "Side", "spaces": ["DB", "Fore"]}],
        "damage_rules": [{"rule": "ibc", "generate": False}],
        "damage": {"intermediate_stages": 2, "reference_displacement": "intact"},
        "subdivision": TANKER["subdivision"] | {"equalising_time": about(8)},
        "booklet": {"free_surface": "inertia"},
    }


def still_current(vessel):
    """Their names, each having been held against a fresh result."""
    snapshot, names = snapshot_of(vessel), set()
    ship = build_ship(snapshot)
    for now in studies.statuses(vessel, snapshot):
        if now.current:
            fresh = finish(ship, now.study.work(ship, now.options))
            assert to_json(now.shown().result) == to_json(fresh), now.study.slug
            names.add(now.study.slug)
    for now in conditions.stored_conditions(vessel, snapshot, with_data=True):
        if now.current:
            assert unpack(now.stored.data) == to_json(calculate_condition(ship, now.condition)), now.row.name
            names.add(now.row.name)
    return names


def test_a_result_that_is_current_equals_a_fresh_one(user, run_jobs):
    changes, before = edits(seed=12), parse_vessel(TANKER)
    assert changes.keys() == KEYS - {"format"}, "a new key needs an edit here"
    vessel = vessels.create_vessel(user, Snapshot(before), check=False)

    def become(wanted, key):
        change(vessel, user, lambda old: {key: getattr(wanted, key)}, action="test", summary=key)

    def calculate_all():
        conditions.refresh(vessel, user)
        for study in STUDIES.values():
            studies.start(vessel, user, study)
        run_jobs()

    calculate_all()
    everything, outdated = {*STUDIES, *(condition.name for condition in before.conditions)}, {}
    for key, value in changes.items():
        become(parse_vessel(dump(before) | {key: value}), key)
        outdated[key] = everything - still_current(vessel)
        become(before, key)
    assert outdated["flag"] == outdated["booklet"] == outdated["inclinings"] == set()
    assert outdated["hull"] == everything
    assert outdated["subdivision"] == everything - {
        "hydrostatics",
        "cross-curves",
        "tank-tables",
        "tank-liquid",
        "second-generation",
        "marpol-27",
    }
    assert outdated["second_generation"] == {"second-generation"}
    assert not outdated["conditions"] & {"tank-tables", "Full, departure"}

    # What is calculated next is put together from stored answers, wherever those are still current.
    for key in random.Random(12).sample(sorted(key for key, names in outdated.items() if names), 4):
        become(parse_vessel(dump(snapshot_of(vessel).vessel) | {key: changes[key]}), key)
        calculate_all()
        assert still_current(vessel) == everything
