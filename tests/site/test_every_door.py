"""The command line, the studies and the booklet give one and the same answer."""

import json
from pathlib import Path

import pytest

from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.model import dump
from stability_site import scripting
from stability_site.cli import main
from stability_site.examples import example, example_names
from stability_site.vessels import services
from tests.support.furnished import without_printing

FAULTS = {path.stem: path for path in sorted((Path(__file__).parents[1] / "faults" / "verdicts").glob("*.yaml"))}
STUDIES = {"tanks": "tank-tables", "hydrostatics": "hydrostatics", "cross_curves": "cross-curves"}


def coarse(name):
    snapshot = read_vessel_path(FAULTS[name]) if name in FAULTS else example(name)
    vessel = snapshot.vessel
    draught = vessel.summer_draught or vessel.depth / 2
    tables = {"draughts": [draught], "limit_draughts": [draught], "trims": [0], "heels": [30], "sounding_step": 5}
    conditions = vessel.conditions if name in FAULTS else vessel.conditions[:: len(vessel.conditions) - 1]
    booklet = {"damage_cases_in_full": 1, "free_surface": conditions[0].free_surface if conditions else None}
    if name == "ferry":  # most of her time goes on the index's stages of flooding
        snapshot = scripting.changed(snapshot, subdivision=dump(vessel)["subdivision"] | {"intermediate_stages": 1})
    return scripting.changed(snapshot, tables=tables, conditions=conditions, booklet=booklet)


def same(first, second, path=""):
    """But for the last digits, which depend on the order in which a process has solved her heels."""
    if isinstance(first, dict):
        assert first.keys() == second.keys(), path
        return all(same(first[key], second[key], f"{path}.{key}") for key in first)
    if isinstance(first, list):
        assert len(first) == len(second), path
        return all(same(*pair, f"{path}[{at}]") for at, pair in enumerate(zip(first, second, strict=True)))
    assert first == (pytest.approx(second, rel=1e-9, abs=1e-9) if isinstance(second, float) else second), path
    return True


def without(state, *keys):
    return {key: value for key, value in state.items() if key not in keys} | {
        "stages": [without(stage, *keys) for stage in state["stages"]]
    }


def listed_cases(calc):
    states = [state for condition in calc["conditions"] for state in (condition, *condition["stages"])]
    for state in (*states, *calc["damage"]["further_conditions"]):
        yield from (((case["rule"], state["name"], case["name"]), case) for case in state["damage"])


def matrix_cases(damage):
    for plan, rule in zip(damage["plan"]["rules"], damage["rules"], strict=True):
        for condition in rule["conditions"]:
            pairs = zip(plan["cases"], condition["outcomes"], strict=True)
            yield from (((rule["rule"], condition["name"], case["name"]), found) for case, found in pairs if found)


@pytest.mark.parametrize("name", [*example_names(), *FAULTS])
def test_every_door_gives_the_same_verdicts_and_figures(name, user, api, run_jobs, tmp_path, capsys):
    snapshot = coarse(name)
    scripting.write_vessel(snapshot, tmp_path / "ship.zip")
    assert main(["calc", str(tmp_path / "ship.zip"), "--json"]) == 0
    calc = json.loads(capsys.readouterr().out)
    route = f"/api/v1/vessels/{services.create_vessel(user, snapshot, check=False).pk}/"

    def finished(path):
        accepted = api.post(route + path)
        assert accepted.status_code == 202, accepted.text
        run_jobs()
        job = api.get(accepted["Location"]).json()
        assert job["state"] == "succeeded", job["message"]
        return job["result"]

    def study(slug):
        stored = api.get(finished(f"studies/{slug}/")["url"]).json()
        assert stored["current"]
        return stored["result"]

    damage, index = (study(key) if calc[key] else None for key in ("damage", "subdivision"))
    assert same(calc["subdivision"], index)
    if damage:
        assert [rule["verdict"] for rule in calc["damage"]["rules"]] == [rule["verdict"] for rule in damage["rules"]]
        assert calc["damage"]["verdict"] == damage["verdict"]
        listed, matrix = dict(listed_cases(calc)), dict(matrix_cases(damage))
        assert listed.keys() == matrix.keys()
        for key, case in listed.items():
            assert (case["status"] == "afloat", case["verdict"]) == (
                matrix[key]["heel"] is not None,
                matrix[key]["verdict"],
            )
            # The matrix rounds, and may take a ship that lolls to the other side.
            assert abs(case["heel"] or 0) == pytest.approx(abs(matrix[key]["heel"] or 0), abs=5e-3), key
    if snapshot.vessel.lightship is None:
        assert api.post(f"{route}booklets/").status_code == 400
        return

    finished("conditions/results/")
    rows = api.get(f"{route}conditions/results/").json()["results"]
    conditions = [api.get(f"{route}conditions/{row['id']}/result/").json()["result"] for row in rows]
    assert same([without(condition, "damage", "curve") for condition in calc["conditions"]], conditions)
    studied = {key: study(slug) for key, slug in STUDIES.items() if snapshot.vessel.spaces or key != "tanks"}
    studied |= {"limits": study("limiting-kg"), "subdivision": index}

    with without_printing():
        booklet = api.get(f"{finished('booklets/')['url']}results/").json()
    assert same({key: booklet[key] for key in studied}, studied)
    assert same([without(condition, "curve") for condition in booklet["conditions"]], conditions)
    assert same(booklet["damage"] and booklet["damage"]["result"], damage)
    assert same(booklet["tanks"]["spaces"], calc["spaces"])
    assert same(booklet["marpol_27"], calc["marpol_27"])
    assert calc["marpol_27"] is None or same(calc["marpol_27"], study("marpol-27"))
