"""The factor s of one set of flooded spaces at one draught, and why it is less than 1."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, cast

import numpy as np

from calc_engine.damage.flooding import Flooding
from calc_engine.damage.subdivision.cases import FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.outlines import Outlined
from calc_engine.damage.subdivision.plan import settings_of
from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.model.subdivision import CriticalPoint
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_survival import SPARE_LEVER, Target
from calc_engine.statics.curve import STARBOARD
from calc_engine.statics.loading import Loading
from calc_engine.statics.quick_look import LEAST_SLOPE, WHOLE, Glimpse, quick_look
from calc_engine.statics.residual import Flooded, Openings, Residual, Rest

Cause = Literal["survives", "sinks", "capsizes", "not_converged", "opening", "heel", "range", "lever", "moment"]

# A quick look settles s only if range and GZ have this much to spare.
CLEAR_RANGE, CLEAR_LEVER = 2.0, 0.03
# A share of the breadth. It leaves GZ within 0.1 mm for every 10 m of it.
CURVE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Survival:
    """`cause` is what costs most of s, and `reason` says so with figures. It may be at an `earlier` stage."""

    s: float
    cause: Cause = "survives"
    reason: str = ""
    earlier: bool = False


@dataclass(frozen=True)
class Stage:
    """`share` is how far the flooding has got. `rest` is towards the worse side, if she comes to rest."""

    share: float
    target: Target
    survival: Survival
    rest: Rest | None = None
    flooded: Flooded | None = None


class Assessor:
    """GZ refers to the intact displacement."""

    def __init__(self, loading: Loading, condition: InitialCondition, flooded: FloodedSet) -> None:
        ship, settings = loading.ship, settings_of(loading.ship)
        spaces = [ship.spaces[name].space for name in flooded.spaces]
        self.ship, self.flooded, self._condition = ship, flooded, condition
        self.flooding = Flooding(loading, {s.name: solas.permeability(s, condition.name) for s in spaces}, True)
        self.openings = Openings(ship, flooded.spaces)
        self._passenger_ship = ship.vessel.is_passenger_ship
        self._points = [point for point in settings.critical_points if point.space not in flooded.spaces]
        self._kept_dry: dict[bool, tuple[list[str], Floats]] = {}
        self._final: Outlined | None = None
        self._earlier: tuple[Outlined, float] | None = None
        self.intermediate = self.target = Target.intermediate(self._passenger_ship)
        if flooded.final:
            roro = any(space.effective_use == "roro" for space in spaces)
            self.target = Target.final(self._passenger_ship, roro, condition.heeling_lever)
        count = settings.intermediate_stages if self._passenger_ship and spaces else 0
        self.shares = [number / (count + 1) for number in range(1, count + 1)]

    @property
    def system(self) -> Outlined:
        """The last stage. Raises NoEquilibriumError if she sinks."""
        if self._final is None:
            self._final = Outlined(self.flooding.final_system, self.flooded.symmetrical)
        return self._final

    def stage_system(self, share: float, final_volumes: dict[str, float]) -> Outlined:
        like, known = self._earlier or (self.system, 1.0)
        draught, trim = self._condition.draught, self._condition.trim
        intact = Plane.at_draughts(draught + trim / 2, draught - trim / 2, self.ship.vessel.length_bp)
        floating = self.flooding.stage_system(share, final_volumes)
        self._earlier = Outlined(floating, self.flooded.symmetrical, like, intact, share / known), share
        return self._earlier[0]

    def stages(self, quickly: bool = True) -> Iterator[Stage]:
        """The last stage first. Those before it are solved as they are asked for."""
        last = self._stage(lambda: self.system, 1.0, self.target, quickly)
        yield last
        if last.rest and self.shares:
            volumes = self.flooding.volumes_below(last.rest.position.waterplane)
            for share in self.shares:
                yield self._stage(partial(self.stage_system, share, volumes), share, self.intermediate, quickly)

    def survival(self) -> Survival:
        """The least of all stages."""
        return survivals([self])[0]

    def kept_dry(self, target: Target) -> tuple[list[str], Floats]:
        """What must be above water when she is at rest, and where it is."""
        final = target is not self.intermediate
        if final not in self._kept_dry:
            self._kept_dry[final] = self._to_keep_dry(final)
        return self._kept_dry[final]

    def points(self, target: Target) -> tuple[Floats, Floats]:
        """Those that end her range, and those that must be dry at rest."""
        return self.openings.of("unprotected")[1], self.kept_dry(target)[1]

    def _to_keep_dry(self, final: bool) -> tuple[list[str], Floats]:
        weathertight = final or solas.weathertight_dry_at_every_stage(self.ship.vessel)
        openings, places = self.openings.of(*(("unprotected", "weathertight") if weathertight else ("unprotected",)))
        points: list[CriticalPoint] = [
            point for point in self._points if point.kind != "escape_route" or (final and self._passenger_ship)
        ]
        places = np.vstack([places, [point.at for point in points]]) if points else places
        return [*(opening.name for opening in openings), *(point.name for point in points)], places

    def _stage(self, system: Callable[[], Outlined], share: float, target: Target, quickly: bool) -> Stage:
        flooded, rest = None, None
        try:
            sketch = system()
            survival = self._without_rest(sketch, target, share < 1) if quickly else None
            if survival is None:
                settled = self._glimpsed(sketch, target) if quickly else []
                if not settled:
                    flooded = Flooded(
                        self.ship, sketch.floating, self.flooded.spaces, None, sketch.row, CURVE_TOLERANCE
                    )
                    sides = [Residual(flooded, STARBOARD, flooded.equilibrium)] if sketch.one_way else flooded.sides
                    settled = [(self._at_rest(side, target) or _from_curve(side, target), side) for side in sides]
                survival, rest = min(settled, key=lambda pair: round(pair[0].s, 5))
        except NoEquilibriumError as error:
            survival = Survival(0.0, cast(Cause, error.status), error.reason)
        if survival.reason and target is self.intermediate:
            when = "Before cross-flooding" if share == 1 else f"At {share:.0%} of the flooding"
            survival = replace(survival, reason=f"{when}: {survival.reason}", earlier=share < 1)
        return Stage(share, target, survival, rest, flooded)

    def _without_rest(self, sketch: Outlined, target: Target, earlier: bool) -> Survival | None:
        """Spares solving for her rest where she clearly passes and no other stage needs it, or is clearly lost."""
        if earlier and sketch.clearly_rights(target.range, target.ample_lever, self.kept_dry(target)[1]):
            return Survival(1.0)
        ample = target.heels[0], target.range + CLEAR_RANGE, target.ample_lever + CLEAR_LEVER
        if not self.shares and sketch.clearly_survives(*ample, self.points(target)):
            return Survival(1.0)
        angle, most = sketch.no_rest_before(), target.heels[1]
        if angle == WHOLE:
            return Survival(0.0, "capsizes", f"She has no righting lever up to {angle:g}°.")
        if angle > most + 1:
            return Survival(0.0, "heel", f"She heels about {angle:.0f}°, and the limit is {most:g}°.")
        return None

    def _glimpsed(self, sketch: Outlined, target: Target) -> list[tuple[Survival, Rest]]:
        """Each side, if a quick look settles them all."""
        within = target.range + CLEAR_RANGE
        if not sketch.one_way:
            sides = look.sides if (look := quick_look(sketch, self.openings, within)) else []
        elif sketch.upright.slope >= LEAST_SLOPE and (outline := sketch.towards(STARBOARD, within)).solved:
            sides = [Glimpse(self.openings, outline, sketch.resting_upright())]
        else:
            sides = []
        settled = [(found, side) for side in sides if (found := self._at_a_glance(side, target))]
        return [*settled] if len(settled) == len(sides) else []

    def _at_a_glance(self, rest: Glimpse, target: Target) -> Survival | None:
        """None unless her position, which is exact, is all that matters."""
        if lost := self._at_rest(rest, target):
            return lost
        wanted = target.range + CLEAR_RANGE
        if rest.sure_to < rest.start + wanted:
            return None
        if rest.range(wanted) < wanted - 1e-6 or rest.greatest_lever(wanted) < target.ample_lever + CLEAR_LEVER:
            return None
        return Survival(1.0) if rest.heel <= target.heels[0] else _from_curve(rest, target)

    def _at_rest(self, rest: Rest, target: Target) -> Survival | None:
        """Where her position alone makes s = 0."""
        if rest.heel >= target.heels[1] and not target.heel_factor(rest.heel):
            return Survival(0.0, "heel", f"She heels {rest.heel:.1f}°, and the limit is {target.heels[1]:g}°.")
        if wet := _lowest_under(rest.position.waterplane, *self.kept_dry(target)):
            return Survival(
                0.0, "opening", f"'{wet[0]}' is {max(wet[1], 0.01):.2f} m under water at {rest.heel:.1f}° of heel."
            )
        return None


def survivals(assessors: Sequence[Assessor]) -> list[Survival]:
    """Each stage is worked for all of them in turn, which keeps its code and its triangles in the processor's cache."""
    stages = [assessor.stages() for assessor in assessors]
    least = [next(own).survival for own in stages]
    afloat = [(at, own) for at, own in enumerate(stages) if least[at].s]
    for _ in range(max((len(assessor.shares) for assessor in assessors), default=0)):
        for at, own in afloat:
            if (stage := next(own, None)) and stage.survival.s < least[at].s:
                least[at] = stage.survival
    return least


def outline_all(assessors: Sequence[Assessor], reach: float) -> None:
    """Solve ahead what the last stage will ask for, one step at a time for the same reason."""
    steps: tuple[Callable[[Assessor], object], ...] = (
        lambda own: own.flooding.final_system,
        lambda own: own.system,
        lambda own: own.system.outlines(reach),
    )
    for step in steps:
        for assessor in assessors:
            with suppress(NoEquilibriumError):
                step(assessor)


def _lowest_under(waterplane: Plane, names: list[str], places: Floats) -> tuple[str, float] | None:
    height, which = waterplane.lowest(places)
    return (names[which], -height) if height < 0 else None


def _from_curve(rest: Rest, target: Target) -> Survival:
    """The curve is followed only as far as can change s."""
    end, extent = rest.end(target.range), rest.range(target.range)
    for within in (target.range, 2 * target.range, 90.0):
        if (lever := rest.greatest_lever(within)) >= target.ample_lever:
            break
    if lever >= target.ample_lever and end.cause == "search" and rest.heel <= target.heels[0]:
        return Survival(1.0)
    ended = {"opening": f"'{end.opening}' goes under", "plunges": "she goes down by one end"}.get(end.cause)
    factors: list[tuple[float, Cause, str]] = [
        (float(target.heel_factor(rest.heel)), "heel", f"She heels {rest.heel:.1f}°, over {target.heels[0]:g}°."),
        (
            float(target.range_factor(extent + 1e-9)),
            "range",
            f"The range is {extent:.1f}° of {target.range:g}°: {ended or 'GZ vanishes'} at {end.angle:.1f}°.",
        ),
        (float(target.lever_factor(lever)), "lever", f"GZ reaches {lever:.3f} m of {target.lever:g} m."),
        (
            float(target.moment_factor(lever)),
            "moment",
            f"The heeling moment needs a GZ of {target.heeling_lever + SPARE_LEVER:.3f} m, and she has {lever:.3f} m.",
        ),
    ]
    short = sorted((factor for factor in factors if factor[0] < 1), key=lambda factor: factor[0])
    if not short:
        return Survival(1.0)
    return Survival(float(target.s(rest.heel, extent, lever)), short[0][1], " ".join(text for *_, text in short))
