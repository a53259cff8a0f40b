"""The kinds of measurement. Each has a section of the vessel file, a page, REST routes and a report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc_engine.calculate.inclining import IncliningResult, calculate_inclining
from calc_engine.formats import readings
from calc_engine.formats.readings import ReadingsTable
from calc_engine.lightship.roll_plan import RollPlanResult, plan_roll_test
from calc_engine.lightship.roll_test import RollTestResult, roll_test
from calc_engine.lightship.simple_roll import SimpleRollResult, simple_roll_test
from calc_engine.model import Snapshot
from calc_engine.model.base import Model
from calc_engine.model.measurements import Inclining
from calc_engine.model.roll_tests import RollTest, RollTestPlan, SimpleRollTest
from stability_site.reporting.blocks import Block
from stability_site.reporting.presenters.inclining import inclining_blocks
from stability_site.reporting.presenters.roll_period import simple_roll_blocks
from stability_site.reporting.presenters.roll_tests import roll_plan_blocks, roll_test_blocks
from stability_site.vessels.building import built


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """`tables` are the lists that can be pasted, by their key. A vessel may hold several of a `named` kind."""

    slug: str
    key: str
    title: str
    introduction: str
    model: type[Model]
    result: type
    calculate: Callable[[Snapshot, Any], Any]
    present: Callable[[Any, Any], Sequence[Block]]
    tables: Mapping[str, ReadingsTable]
    named: bool = False


INCLINING = Measurement(
    slug="inclining",
    key="inclinings",
    title="Inclining and survey",
    introduction="The lightship from draughts, weight shifts and pendulums. Without shifts it is a lightweight survey.",
    model=Inclining,
    result=IncliningResult,
    calculate=lambda snapshot, inclining: calculate_inclining(built(snapshot), inclining),
    present=inclining_blocks,
    tables={"waterline": readings.WATERLINE, "shifts": readings.SHIFTS, "items": readings.SURVEY_ITEMS},
    named=True,
)
SIMPLE_ROLL_TEST = Measurement(
    slug="simple-roll-test",
    key="simple_roll_test",
    title="Simple roll test",
    introduction="An estimate of GM from timed rolls, the breadth and a factor for the kind of boat.",
    model=SimpleRollTest,
    result=SimpleRollResult,
    calculate=lambda snapshot, test: simple_roll_test(test, snapshot.vessel.breadth, snapshot.vessel.length_bp),
    present=simple_roll_blocks,
    tables={"runs": readings.RUNS},
)
ROLL_TEST = Measurement(
    slug="roll-test",
    key="roll_test",
    title="Roll test with weights",
    introduction="Birmingham's method: GM, displacement and the height of G for a boat that has no hull model.",
    model=RollTest,
    result=RollTestResult,
    calculate=lambda snapshot, test: roll_test(test),
    present=roll_test_blocks,
    tables={"readings": readings.ROLL_READINGS},
)
ROLL_TEST_PLAN = Measurement(
    slug="roll-test-plan",
    key="roll_test_plan",
    title="Plan a roll test",
    introduction="The error to expect from your weights, positions and timing, and whether she can bear the weights.",
    model=RollTestPlan,
    result=RollPlanResult,
    calculate=lambda snapshot, plan: plan_roll_test(plan),
    present=roll_plan_blocks,
    tables={"positions": readings.POSITIONS},
)
MEASUREMENTS = {kind.slug: kind for kind in (INCLINING, SIMPLE_ROLL_TEST, ROLL_TEST, ROLL_TEST_PLAN)}
LOG_TITLE = "Period from a log"
