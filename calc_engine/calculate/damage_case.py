"""One damage case in one condition, in full. A value that could not be found is None, and `reason` says why."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from calc_engine.calculate.condition_result import CurvePoint, OpeningLine
from calc_engine.calculate.curves import curve_line
from calc_engine.calculate.damage import open_reasons, outcome_of
from calc_engine.calculate.state import DEFAULT_HEELS
from calc_engine.damage.assessment import Assessor, Stage, assessor_for, worst_stage
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import PlannedCondition, loading_of
from calc_engine.errors import FloatingStatus, InputError, NoEquilibriumError
from calc_engine.geometry.kernel import SOLVED, STATUS, TRIM
from calc_engine.geometry.plane import Plane
from calc_engine.rules.criterion import Criterion, CriterionResult, Verdict, verdict_of
from calc_engine.rules.damage import naval
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Ship
from calc_engine.statics.curve import PORT, STARBOARD
from calc_engine.statics.floating import Floating
from calc_engine.statics.residual import Flooded, Residual
from calc_engine.statics.stability import GREATEST_HEEL, NO_LIST


@dataclass(frozen=True)
class StageLine:
    """`number` is None for the final stage. `share` is how far the flooding has got, and `margin` as in the matrix."""

    number: int | None
    share: float
    status: FloatingStatus
    verdict: Verdict
    heel: float | None
    draught_aft: float | None
    draught_fwd: float | None
    margin: float | None
    governing: str | None
    reason: str


@dataclass(frozen=True)
class CaseResult:
    """`status`, the floating position, `gz` and `criteria` are of the final stage; `verdict` is of all the stages.

    GZ refers to `reference_displacement`. `lost_liquid` and `floodwater` are in tonnes. With `liquid_stays`, she
    keeps her intact weight and solid KG, and her tanks flood as if empty.
    """

    name: str
    spaces: list[str]
    rule: str
    status: FloatingStatus
    verdict: Verdict
    reason: str
    heel: float | None
    loll: bool
    draught_aft: float | None
    draught_fwd: float | None
    reference_displacement: float | None
    lost_liquid: float
    floodwater: float | None
    gz: list[CurvePoint]
    criteria: list[CriterionResult]
    stages: list[StageLine]
    liquid_stays: bool = False


@dataclass(frozen=True)
class FloodedSpace:
    """`volume` is moulded; the liquid that is lost and the sea that comes in by the final stage are in tonnes."""

    name: str
    use: str
    volume: float
    permeability: float
    lost_liquid: float
    floodwater: float | None


@dataclass(frozen=True)
class StageView:
    """One stage, to be drawn. Angles are towards `side`, the one with the least margin, but `curve` has our signs."""

    number: int | None
    status: FloatingStatus
    criteria: list[CriterionResult]
    curve: list[CurvePoint] = field(default_factory=list)
    side: str = "starboard"
    waterplane: Plane | None = None
    range_start: float | None = None
    range_end: float | None = None
    range_ends_by: str = ""
    deck_edge_freeboard: float | None = None
    openings: list[OpeningLine] = field(default_factory=list)
    wind: naval.WindBalance | None = None


@dataclass(frozen=True)
class CaseDetail:
    """`displacement`, `vcg` and `fillings` (per cent) are those of the intact condition."""

    condition: str
    rule_title: str
    damages: list[str]
    displacement: float
    vcg: float
    fillings: dict[str, float]
    result: CaseResult
    spaces: list[FloodedSpace]
    shown: StageView


def case_result(assessor: Assessor, case: Case, stages: Sequence[Stage], heels: Sequence[float] | None) -> CaseResult:
    """`stages` begin with the final one. Without `heels`, GZ is listed towards the side she lists."""
    flooding, final, worst = assessor.flooding, stages[0], worst_stage(stages)
    lines = [_stage_line(assessor.ship, stage) for stage in stages]
    floating = final.flooded.curve.floating if final.flooded else None
    if heels is None:
        heels = [-heel if (lines[0].heel or 0.0) < -NO_LIST else heel for heel in DEFAULT_HEELS]
    reason = f"At stage {worst.number}: {worst.reason}" if worst.number and worst.reason else final.reason
    return CaseResult(
        name=case.name,
        spaces=case.spaces,
        rule=assessor.standard.rule,
        status=final.status,
        verdict=outcome_of(stages).verdict,
        reason=reason or next(open_reasons(stages), "" if assessor.standard.rule else assessor.standard.reason),
        heel=lines[0].heel,
        loll=bool(final.position and final.flooded and final.flooded.lolls),
        draught_aft=lines[0].draught_aft,
        draught_fwd=lines[0].draught_fwd,
        reference_displacement=floating.reference_displacement if floating else None,
        lost_liquid=sum(flooding.lost_liquids.values()),
        floodwater=sum(_floodwater(assessor, final).values()) if final.position else None,
        gz=_gz_table(floating, heels) if floating else [],
        criteria=[*final.criteria, *_stages_criterion(assessor.standard, stages[1:])],
        stages=[*lines[1:], lines[0]],
        liquid_stays=assessor.liquid_stays,
    )


def _floodwater(assessor: Assessor, final: Stage) -> dict[str, float]:
    flooding = assessor.flooding
    volumes = flooding.volumes_below(final.position.waterplane) if final.position else {}
    return {
        name: volume * flooding.permeabilities[name] * flooding.loading.water_density
        for name, volume in volumes.items()
    }


def _stage_line(ship: Ship, stage: Stage) -> StageLine:
    plane = stage.position.waterplane if stage.position else None
    heel, aft, forward = (plane.heel, plane.z_at(0.0), plane.z_at(ship.vessel.length_bp)) if plane else (None,) * 3
    governing = stage.governing.id if stage.governing else None
    return StageLine(
        stage.number,
        stage.share,
        stage.status,
        stage.verdict,
        heel,
        aft,
        forward,
        stage.margin,
        governing,
        stage.reason,
    )


def _stages_criterion(standard: DamageStandard, stages: Sequence[Stage]) -> list[CriterionResult]:
    """So that the criteria alone never read as a pass when an intermediate stage fails."""
    if not stages:
        return []
    criterion = Criterion(
        f"{standard.rule}.stages", "MSC.1/Circ.1461 9.1", "Least margin at an earlier stage", "%", 0.0
    )
    worst, verdict = worst_stage(stages), verdict_of(stage.verdict for stage in stages)
    if worst.margin is None or worst.governing is None:
        return [criterion.without_value(verdict, f"Stage {worst.number}: {worst.reason}")]
    result = criterion.judge(100 * worst.margin, note=f"Stage {worst.number}: {worst.governing.title}.")
    return [replace(result, status=verdict, relative_margin=worst.margin)]


def _gz_table(floating: Floating, heels: Sequence[float]) -> list[CurvePoint]:
    """Solved at each heel, working outwards in short steps so that each starts from its neighbour."""
    found = {}
    for side in (STARBOARD, PORT):
        outwards = [side * heel for heel in heels if side * heel >= 0]
        path = side * np.union1d(outwards, np.arange(0, max(outwards, default=0), 10.0))
        rows = floating.solve(np.radians(path))
        for heel, row, gz in zip(path.tolist(), rows, floating.levers(rows)[0].tolist(), strict=True):
            if row[STATUS] == SOLVED:
                found[heel] = gz, float(np.degrees(row[TRIM]))
    return [CurvePoint(float(heel), *found.get(heel, (None, None))) for heel in heels]


def case_detail(
    ship: Ship, standard: DamageStandard, planned: PlannedCondition, case: Case, stage: int | None = None
) -> CaseDetail:
    """`stage` is the intermediate one to be drawn, in place of the final one."""
    loading, condition = loading_of(ship, planned)
    assessor = assessor_for(loading, standard, case.spaces, condition, planned.outflow)
    stages = assessor.stages()
    if stage is not None and not 0 < stage < len(stages):
        raise InputError(f"this case has no intermediate stage {stage}", "stage")
    water, lost = _floodwater(assessor, stages[0]), assessor.flooding.lost_liquids
    spaces = [
        FloodedSpace(name, space.space.effective_use, space.volume, share, lost.get(name, 0.0), water.get(name))
        for name, share in assessor.flooding.permeabilities.items()
        for space in [ship.spaces[name]]
    ]
    return CaseDetail(
        condition=planned.name,
        rule_title=standard.title,
        damages=case.damages,
        displacement=loading.displacement,
        vcg=loading.total.centre[2],
        fillings={tank.name: 100 * tank.contents.fraction for tank in loading.tanks if tank.contents.fraction},
        result=case_result(assessor, case, stages, None),
        spaces=spaces,
        shown=_view(assessor, stages[stage or 0]),
    )


def _view(assessor: Assessor, stage: Stage) -> StageView:
    view, flooded = StageView(stage.number, stage.status, stage.criteria), stage.flooded
    if flooded is None:
        return view
    view = replace(view, curve=curve_line(flooded.curve, -GREATEST_HEEL, GREATEST_HEEL))
    if stage.position is None:
        return replace(view, side="port" if flooded.curve.upright.gz > 1e-6 else "starboard")
    wanted = stage.governing.side if stage.governing else None
    side = next((side for side in flooded.sides if side.name == wanted), flooded.sides[0])
    view = replace(view, side=side.name, waterplane=side.position.waterplane, range_start=side.start)
    view = replace(view, deck_edge_freeboard=side.deck_edge_freeboard, openings=flooded_opening_lines(flooded, side))
    with suppress(NoEquilibriumError):
        view = replace(view, range_end=side.end().angle, range_ends_by=side.end().cause)
        if assessor.standard.rule == "naval" and not naval.missing_data(assessor.ship):
            view = replace(view, wind=naval.wind_balance(side, assessor.condition))
    return view


def flooded_opening_lines(flooded: Flooded, side: Residual) -> list[OpeningLine]:
    """Those that count, the lowest first."""
    openings, points = flooded.counted.of("unprotected", "weathertight", "watertight")
    angles = (flooded.curve.towards(way).immersions(points, GREATEST_HEEL) for way in (STARBOARD, PORT))
    heights = side.position.waterplane.height_of(points).tolist()
    lines = [
        OpeningLine(opening.name, opening.kind, *values)
        for opening, *values in zip(openings, heights, *angles, strict=True)
    ]
    return sorted(lines, key=lambda line: line.freeboard or 0.0)
