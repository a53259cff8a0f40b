"""Parts of the subdivision index in full: the damages to a group of zones, and one flooding with its curve."""

from contextlib import suppress
from dataclasses import dataclass, replace

from calc_engine.calculate.curves import curve_line
from calc_engine.calculate.damage_case import FloodedSpace, StageView, flooded_opening_lines
from calc_engine.damage.subdivision.cases import Case, FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.damage.subdivision.survival import Assessor, Stage, Survival
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.rules.damage.solas_survival import Target
from calc_engine.ship import Ship
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.residual import Residual
from calc_engine.statics.stability import GREATEST_HEEL


@dataclass(frozen=True)
class StageFigures:
    """`share` is how far the flooding has got. Heel, range and GZ are towards the worse side."""

    share: float
    target: Target
    survival: Survival
    heel: float | None = None
    range: float | None = None
    greatest_lever: float | None = None


@dataclass(frozen=True)
class FloodingDetail:
    """`survival` is that of the worst of the `stages`, which is the one that is `shown`."""

    condition: InitialCondition
    final: bool
    survival: Survival
    spaces: list[FloodedSpace]
    stages: list[StageFigures]
    shown_share: float
    shown: StageView


@dataclass(frozen=True)
class SetLine:
    """One of the result's `sets`, with its place there and its s at each draught."""

    place: int
    flooded: FloodedSet
    survivals: list[Survival]


@dataclass(frozen=True)
class ZoneDamages:
    """The cases of one group of zones in the governing `calculation`, and the flooded sets that they name."""

    first_zone: int
    last_zone: int
    calculation: int
    draughts: list[float]
    cases: list[Case]
    sets: list[SetLine]


def zone_damages(result: SubdivisionResult, side: str, first: int, last: int) -> ZoneDamages:
    cases = [c for c in result.sides.get(side, result.cases) if (c.first_zone, c.last_zone) == (first, last)]
    if not cases:
        raise InputError(f"no damage opens just zones {first} to {last}", "last")
    places = sorted({place for case in cases for height in case.heights for place in height.sets})
    sets = [SetLine(place, result.sets[place], [found[place] for found in result.survivals]) for place in places]
    draughts = [condition.draught for condition in result.calculations[result.governing].conditions]
    return ZoneDamages(first, last, result.governing, draughts, cases, sets)


def flooding_detail(ship: Ship, condition: InitialCondition, flooded: FloodedSet) -> FloodingDetail:
    loading = LevelLoading.at(ship, condition.draught, condition.trim).with_kg(condition.kg)
    assessor = Assessor(loading, condition, flooded)
    last, *earlier = assessor.stages(quickly=False)
    worst = min([last, *earlier], key=lambda stage: stage.survival.s)
    volumes = assessor.flooding.volumes_below(last.rest.position.waterplane) if last.rest else None
    spaces = []
    for name, share in assessor.flooding.permeabilities.items():
        space, water = ship.spaces[name], volumes[name] * share * loading.water_density if volumes else None
        spaces.append(FloodedSpace(name, space.space.effective_use, space.volume, share, 0.0, water))
    stages = [_figures(stage) for stage in (*earlier, last)]
    return FloodingDetail(condition, flooded.final, worst.survival, spaces, stages, worst.share, _view(worst))


def _figures(stage: Stage) -> StageFigures:
    figures, rest = StageFigures(stage.share, stage.target, stage.survival), stage.rest
    if rest:
        figures = replace(figures, heel=rest.position.heel)
        with suppress(NoEquilibriumError):
            figures = replace(figures, range=rest.range(), greatest_lever=rest.greatest_lever())
    return figures


def _view(stage: Stage) -> StageView:
    cause, flooded, rest = stage.survival.cause, stage.flooded, stage.rest
    view = StageView(None, cause if cause in ("sinks", "capsizes", "not_converged") else "afloat", [])
    if flooded is None:
        return view
    view = replace(view, curve=curve_line(flooded.curve, -GREATEST_HEEL, GREATEST_HEEL))
    if not isinstance(rest, Residual):
        return replace(view, side="port" if flooded.curve.upright.gz > 1e-6 else "starboard")
    view = replace(view, side=rest.name, waterplane=rest.position.waterplane, range_start=rest.start)
    view = replace(view, deck_edge_freeboard=rest.deck_edge_freeboard)
    with suppress(NoEquilibriumError):
        view = replace(view, openings=flooded_opening_lines(flooded, rest))
        view = replace(view, range_end=rest.end().angle, range_ends_by=rest.end().cause)
    return view
