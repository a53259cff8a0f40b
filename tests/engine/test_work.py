"""Divided work and its runner in processes; and the record of what a calculation reads."""

import os
from pathlib import Path

import pytest

from calc_engine import processes
from calc_engine.damage.plan import damage_plan
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.keys import key_of
from calc_engine.limits.damage import damage_limit
from calc_engine.model import Condition, Snapshot, dump
from calc_engine.model.reads import KEYS
from calc_engine.processes import finish, on_every_core
from calc_engine.ship import Ship, build_ship
from calc_engine.work import Piece, each, one, piece, stage, together
from tests.support.damage import box_tanker

two_cores = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity") or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)
CALLS = []


@pytest.fixture(autouse=True)
def any_work_is_worth_it(monkeypatch):
    monkeypatch.setattr(processes, "WORTH_SPREADING", 0.0)
    CALLS.clear()


@pytest.fixture(scope="module")
def ship():
    return build_ship(read_vessel_path(Path(__file__).parents[1] / "cases" / "barge.yaml"))


def square(ship: Ship, number: int) -> tuple[int, int]:
    CALLS.append(number)
    if number < 0:
        raise InputError("too deep", "draughts").within("tables")
    return number**2, os.getpid()


def weight(ship: Ship, condition: Condition) -> float:
    return sum(item.mass for item in condition.items)


def squares(*numbers):
    return [found for found, _ in (yield from each([piece(square, number) for number in numbers], "Squaring"))]


@two_cores
def test_pieces_go_to_other_processes_only_when_asked_and_come_back_in_order(ship):
    pieces = [piece(square, number) for number in range(6)]
    assert {process for _, process in finish(ship, each(pieces, ""))} == {os.getpid()}
    with on_every_core():
        found, where = zip(*finish(ship, each(pieces, "")), strict=True)
    assert found == (0, 1, 4, 9, 16, 25)
    assert os.getpid() not in where[1:]


@two_cores
def test_a_refusal_in_another_process_keeps_its_field(ship):
    with on_every_core(), pytest.raises(InputError, match=r"tables\.draughts: too deep"):
        finish(ship, squares(0, 1, 2, -3, 4, 5))


def test_calculations_share_rounds_and_pieces_and_one_may_do_without(ship):
    def twice(*numbers):
        return (yield from squares(*(yield from squares(*numbers))))

    def forgiving():
        try:
            return (yield from squares(-1, 3))
        except InputError as error:
            return error.problems[0].message

    shares = []
    work = together(twice(2, 3), squares(), forgiving(), squares(4, 2))
    assert finish(ship, work, lambda share, message: shares.append(share)) == [[16, 81], [], "too deep", [16, 4]]
    assert CALLS == [2, 3, -1, 4, 9]
    assert shares == sorted(shares)


def test_a_piece_comes_back_from_its_text_with_its_types(ship):
    given = piece(weight, ship.vessel.conditions[1])
    back = Piece.from_text(given.text)
    assert (back.arguments, back.name) == (given.arguments, given.name)
    assert finish(ship, one(back)) == weight(ship, ship.vessel.conditions[1])
    with pytest.raises(TypeError, match="does not take a ship"):
        Piece.from_text('["textwrap:dedent", {"text": ""}]')


def test_stages_share_the_progress_in_turn(ship):
    def work():
        first, second = (piece(weight, condition) for condition in ship.vessel.conditions[:2])
        return [(yield from stage(one(first, until=0.5), 0.0, 0.6)), (yield from stage(one(second, until=0.5), 0.6, 1))]

    shares = []
    found = finish(ship, work(), lambda share, message: shares.append(share))
    assert found == [weight(ship, condition) for condition in ship.vessel.conditions[:2]]
    assert shares == pytest.approx([0, 0.3, 0.3, 0.8])


def test_a_watched_ship_records_keys_through_properties_copies_and_dumps(ship):
    watched, read = ship.watched()
    assert read == ship.built_from >= {"hull", "spaces", "appendages", "length_bp"}
    assert watched.vessel.rule_length == ship.vessel.length_bp
    assert watched.vessel.model_copy(update={"crew": 3}).openings == ship.vessel.openings
    inner, read_within = watched.watched()
    assert inner.vessel.flag == ""
    assert read - ship.built_from == {"load_line_length", "openings", "flag"}
    assert read_within - ship.built_from == {"flag"}
    assert dump(watched.vessel) == dump(ship.vessel)
    assert read == KEYS


def test_asking_for_one_condition_does_not_read_the_others(ship):
    first, second, *others = ship.vessel.conditions
    outer, read = ship.watched()
    inner, read_within = outer.watched()
    assert inner.vessel.condition(first.name) == first
    assert inner.vessel.conditions_named("New: not yet") == []
    assert inner.vessel.free_surface_methods() == ["actual", "inertia", "imo_k"]
    assert read == read_within

    def key(*conditions, others=others):
        return key_of(Snapshot(ship.vessel.model_copy(update={"conditions": (*conditions, *others)})), read)

    def but(condition, **changes):
        return condition.model_copy(update=changes)

    assert key(first, second) == key(first, but(second, water_density=1.0))
    changed = [
        key(but(first, water_density=1.0), second),
        key(but(first, name="Renamed"), second),
        key(first, but(second, name="New: not yet")),
        key(first, second, others=[but(other, free_surface="actual") for other in others]),
    ]
    assert key(first, second) not in changed


def test_a_damage_limit_does_not_read_the_conditions():
    watched, read = box_tanker(openings=[{"name": "Vent", "at": [50, 0, 24], "kind": "unprotected"}]).watched()
    assert damage_limit(watched, 5.0, 0.0).max_kg is not None
    assert "conditions" not in read


def test_what_was_remembered_counts_as_read_again():
    tanker = box_tanker(damage_cases=[])
    reads = []
    for _ in range(2):
        watched, read = tanker.watched()
        damage_plan(watched)
        reads.append(read)
    assert reads[0] == reads[1] and "booklet" not in reads[0]
