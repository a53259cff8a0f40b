"""The editor's requests, as its script makes them. Expected values are closed forms for the box barge."""

import json
import math

import pytest
from django.urls import reverse

from stability_site.conditions.editor.grid import cells_of
from stability_site.vessels import services as vessels
from stability_site.vessels.editing.changes import version_of
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.conditions import barge_draught, barge_gm
from tests.support.vessels import case_vessel, member

CARGO = {"name": "Cargo", "mass": "1600", "lcg": "30", "vcg": "4.1"}
# The centre tank is 12 x 8 x 4 m, with sea water.
HALF_FULL = {"percent": "50.0", "mass": "196.8", "volume": "192.0", "sounding": "2.00"}
ONE_STAGE = {
    "settings.stages": "0",
    "settings.stages.0.name": "Wing filled",
    "settings.stages.0.tanks": "0",
    "settings.stages.0.tanks.0._key": "Wing S",
    "settings.stages.0.tanks.0.percent": "50",
    "settings.stages.0.tanks.0.free_surface_moment": "9000",  # takes over 3 m from GM
}


@pytest.fixture
def vessel(user):
    return case_vessel(user)


@pytest.fixture
def send(signed_in, vessel):
    def post(view, *args, name="Trial", tanks=None, items=(CARGO,), client=signed_in, **fields):
        cells = json.dumps({"name": name, "tanks": tanks or {}, "items": items})
        return client.post(reverse(f"conditions:{view}", args=[vessel.pk, *args]), {"cells": cells, **fields})

    return post


@pytest.mark.parametrize("amount", HALF_FULL)
def test_any_one_amount_gives_the_other_three_and_the_moment(send, amount):
    line = send("live", tanks={"Centre": {amount: HALF_FULL[amount]}}).json()["tanks"]["Centre"]
    assert line == HALF_FULL | {"moment": f"{1.025 * 12 * 8**3 / 12:.1f}", "rule": "Actual level (LL61 3.1)"}


def test_figures_follow_the_cells(send):
    blank = dict.fromkeys(CARGO, "")
    answer = send("live", items=[blank, CARGO | {"mass": "1200,5"}, blank]).json()
    assert answer["faults"] == []
    assert f"{barge_draught(1200.5):.3f}" in answer["panels"]["summary"]
    assert f"{barge_gm(1200.5):.3f}" in answer["panels"]["summary"]
    assert "data-figure" in answer["panels"]["details"]


@pytest.mark.parametrize(
    ("cells", "place", "words"),
    [
        ({"tanks": {"Centre": {"percent": "101"}}}, ("tanks", "Centre", "percent"), "overfilled"),
        ({"tanks": {"Centre": {"sounding": "4.5"}}}, ("tanks", "Centre", ""), "full at 4.000 m"),
        ({"tanks": {"Gone": {"percent": "1"}}}, ("tanks", "", ""), "no tank named 'Gone'"),
        (
            {"items": [CARGO, {"name": "Crane", "mass": "5", "lcg": "3"}]},
            ("items", 1, "vcg"),
            "Crane, VCG: is required",
        ),
        ({"items": [CARGO | {"mass": "1,600"}]}, ("items", 0, "mass"), "no thousands separator"),
        ({"items": [CARGO | {"lcg": "#12"}]}, ("items", 0, "lcg"), "no frame spacing"),
        ({"items": [CARGO | {"mass": "9000"}]}, ("", "", ""), "heavy to float"),
        ({"items": "none"}, ("", "", ""), "could not be read"),
        ({"name": " "}, ("name", "", ""), "must not be empty"),
        ({"settings.water_density": "1025"}, ("settings", "", ""), "at most 1.3"),
    ],
)
def test_a_fault_is_placed_at_its_cell_and_takes_the_verdict_away(send, vessel, cells, place, words):
    answer = send("live", **cells).json()
    (fault,) = answer["faults"]
    assert (fault["part"], fault["row"], fault["column"]) == place
    assert words in fault["text"]
    assert (answer["verdict"], answer["panels"]) == (None, {})
    dry = vessel.conditions.first()
    assert send("save", dry.pk, version=version_of(vessels.part_of(dry)), **cells).status_code == 400


def test_an_overloaded_ship_is_warned_of_beside_the_verdict(send, vessel, user):
    particulars = {"name": "Barge", "length_bp": 60, "breadth": 12, "depth": 7, "summer_draught": 3}
    vessels.save_section(vessel, user, "particulars", particulars)
    assert f"{barge_draught(1600) - 3:.3f} m under water" in send("live").json()["panels"]["summary"]


def test_there_is_no_pass_until_the_stages_are_checked(send):
    assert send("live").json()["verdict"] == "pass"
    first = send("live", **ONE_STAGE).json()
    assert (first["verdict"], first["partial"]) == ("pending", True)
    assert "The intact criteria are met" not in first["panels"]["summary"]
    whole = send("live", stages="true", **ONE_STAGE).json()
    assert (whole["verdict"], whole["partial"]) == ("fail", False)


def test_there_is_no_pass_until_the_end_of_a_ballast_change_is_checked(send):
    tanks = {"Centre": {"percent": "100", "changes_to": "0"}}
    assert send("live", tanks=tanks).json()["verdict"] == "pending"
    assert send("live", tanks=tanks, stages="true").json()["verdict"] == "pass"


def test_the_picture_holds_her_at_a_heel(send):
    draught, heel = barge_draught(1600), math.radians(20)
    wall_sided = math.sin(heel) * (barge_gm(1600) + 12**2 / (12 * draught) / 2 * math.tan(heel) ** 2)
    held = send("picture", heel="-20", tank="Centre").json()
    assert held["caption"] == f"20.0° P · GZ {wall_sided:.3f} m"
    assert "<svg" in held["section"]
    assert "<svg" in send("picture", profile="true").json()["profile"]
    assert send("picture", heel="400").status_code == 400


def test_saving_what_was_opened_changes_nothing(send, vessel, user):
    tanks = {"Centre": {"sounding": 1.23456789, "density": 1.01, "changes_to": 0}, "Wing S": 0}
    items = [{"name": "1,5 m pipes", "mass": 0.1 + 0.2, "lcg": 1e-7, "tcg": -1 / 3, "vcg": 2, "free_surface_moment": 4}]
    (row,) = vessels.add_part(vessel, user, "conditions", {"name": "Exact", "tanks": tanks, "items": items})
    before = vessels.part_of(row)
    answer = send("save", row.pk, version=version_of(before), **cells_of(before).model_dump())
    assert answer.json()["version"] == version_of(before)
    assert vessels.part_of(row) == before


def test_frames_sides_and_settings_are_saved(send, vessel, user):
    vessels.save_section(vessel, user, "frames", {"spacings": [{"from_frame": 0, "spacing": 0.6}]})
    dry = vessel.conditions.first()
    items = [CARGO | {"lcg": "#50+0.3", "tcg": "0.02 S"}]
    send("save", dry.pk, version=version_of(vessels.part_of(dry)), items=items, **{"settings.free_surface": "imo_k"})
    saved = snapshot_of(vessel).vessel.condition("Trial")
    assert (saved.items[0].centre, saved.free_surface) == ((30.3, -0.02, 4.1), "imo_k")


def test_two_people_cannot_overwrite_each_other_unawares(send, vessel, user):
    dry = vessel.conditions.first()
    opened = version_of(vessels.part_of(dry))
    assert send("save", dry.pk, name="Dry", version=opened, tanks={"Centre": {"percent": "20"}}).status_code == 200
    mine = {"name": "Dry", "tanks": {"Centre": {"percent": "70"}}}
    refused = send("save", dry.pk, version=opened, **mine)
    assert refused.status_code == send("save", dry.pk, **mine).status_code == 412
    assert "70" in refused.json()["changes"]
    assert vessels.part_of(dry).tanks["Centre"].percent == 20
    assert send("save", dry.pk, version=refused.json()["version"], **mine).status_code == 200

    pk = dry.pk
    vessels.delete_part(dry, user)
    assert send("save", pk, version=opened, **mine).json()["version"] is None
    send("save", pk, as_copy="true", **mine)
    assert snapshot_of(vessel).vessel.condition("Dry").tanks["Centre"].percent == 70


def test_a_checker_can_try_a_change(send, vessel, make_user, client_for):
    checker = client_for(member(make_user, vessel, "checker"))
    assert send("live", client=checker).json()["verdict"] is not None
    assert (
        'data-save="over"'
        not in checker.get(reverse("conditions:edit", args=[vessel.pk, vessel.conditions.first().pk])).text
    )


def pasted(send, grid, text, *columns):
    answer = send("paste", grid=grid, text=text, column=columns).json()
    return answer.get("rows") or answer["faults"][0]["text"]


def test_pasted_weights_go_by_position_or_by_their_headings(send):
    columns = ("name", "mass", "lcg", "tcg", "vcg")
    (row,) = pasted(send, "items", "Kran\t1.250,5\t12,5\t1,2 S\t8", *columns)
    assert row["cells"] == {"name": "Kran", "mass": "1250.5", "lcg": "12.5", "tcg": "1.2 S", "vcg": "8"}
    headed = "Item\tVCG (mm)\tLCG\tWeight\r\nCrane\t8000\t12.5\t20\r\nBoat\t7000\t5\t2\r\nTotal\t\t\t22"
    rows = pasted(send, "items", headed, "lcg")
    assert [(row["cells"]["mass"], row["cells"]["vcg"]) for row in rows] == [("20", "8"), ("2", "7")]
    assert "could be 1250 or 1.25" in pasted(send, "items", "1,250\n3", "mass")
    assert "room for 1" in pasted(send, "items", "1\t2", "vcg")


def test_pasted_fillings_keep_their_rows_or_go_by_name(send):
    rows = pasted(send, "tanks", "50%\n\n12,5", "percent", "mass")
    assert [(row["offset"], row["cells"]) for row in rows] == [(0, {"percent": "50"}), (2, {"percent": "12.5"})]
    (row,) = pasted(send, "tanks", "wing s\t40", "mass", "volume")
    assert (row["tank"], row["cells"]) == ("Wing S", {"mass": "40"})
    assert "did you mean 'Centre'" in pasted(send, "tanks", "Wing S\t40\nCenter\t1", "mass")
    assert "only one of" in pasted(send, "tanks", "1\t2", "percent", "mass")
