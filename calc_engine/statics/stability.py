"""The intact stability of one loading: everything that a criterion may ask for, each solved when first wanted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.plane import Plane
from calc_engine.model import Opening, Vessel
from calc_engine.ship import Ship
from calc_engine.statics.cubics import GRAIN
from calc_engine.statics.curve import PORT, SIDE_NAMES, STARBOARD, Curve
from calc_engine.statics.evenness import heels_alike
from calc_engine.statics.floating import Position
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.loading import Loading

# Criteria look no further than this for a lever, an opening or the deck edge.
GREATEST_HEEL = 90.0
# Less heel than this is "upright".
NO_LIST = 0.005


@dataclass(frozen=True, eq=False)
class Side:
    """The curve towards one side. An angle is None if it is not reached by 90°."""

    ship: Ship
    curve: Curve

    @property
    def name(self) -> str:
        return SIDE_NAMES[self.curve.side]

    @cached_property
    def downflooding(self) -> tuple[float, Opening] | None:
        """The first opening that cannot be closed weathertight to go under, and at what heel."""
        openings = [opening for opening in self.ship.vessel.openings if opening.kind == "unprotected"]
        found = self.curve.immersion([opening.at for opening in openings], 0.0, GREATEST_HEEL)
        return (found[0], openings[found[1]]) if found else None

    @property
    def downflooding_angle(self) -> float | None:
        return self.downflooding[0] if self.downflooding else None

    @cached_property
    def deck_edge_angle(self) -> float | None:
        found = self.curve.immersion(self.ship.deck_edge, 0.0, GREATEST_HEEL)
        return found[0] if found else None

    @cached_property
    def deck_edge_point(self) -> Vector | None:
        """The first point of the deck edge to go under."""
        if self.deck_edge_angle is None:
            return None
        edge = self.ship.deck_edge
        heights = self.curve.position(self.deck_edge_angle).waterplane.height_of(edge)
        # A parallel side goes under all at once, and its middle is named.
        first = edge[heights <= heights.min() + 1e-6]
        first = first[self.curve.side * first[:, 1] <= (self.curve.side * first[:, 1]).min() + 1e-6]
        x, y, z = first[np.abs(first[:, 0] - (first[:, 0].min() + first[:, 0].max()) / 2).argmin()].round(3).tolist()
        return x, y, z

    def until_flooded(self, angle: float) -> float:
        """`angle`, or the downflooding angle if that is less."""
        return angle if self.downflooding_angle is None else min(angle, self.downflooding_angle)

    def vanishing_angle(self, stop: float = 180.0) -> float | None:
        """Where the first range of positive GZ ends, if before `stop`; 0 if there is no such range."""
        curve, last_start = self.curve, min(stop, GREATEST_HEEL)
        begins = curve.rises_to(1e-9, 0.0, last_start)
        ends = 0.0 if begins is None else curve.falls_to(0.0, begins, stop)
        # Unstable upright with G a little to the other side, she only falls over to her loll on this one.
        if begins == 0 and ends is not None and curve.upright.slope < 0 and curve.maximum(0.0, ends)[0] == 0:
            lolls = curve.rises_to(1e-9, ends + GRAIN, last_start)
            return ends if lolls is None else curve.falls_to(0.0, lolls, stop)
        return ends

    @cached_property
    def end(self) -> float:
        """Where the curve stops counting: she floods (IS Code B/3.5.2.8), her stability vanishes, or 90°."""
        flooded = self.until_flooded(GREATEST_HEEL)
        vanishing = self.vanishing_angle(flooded)
        return flooded if vanishing is None else vanishing

    @cached_property
    def maximum(self) -> tuple[float, float]:
        """Angle and size of the greatest GZ up to `end`."""
        return self.curve.maximum(0.0, self.end)


class Stability:
    """Raises NoEquilibriumError if she cannot float even when held upright."""

    def __init__(self, loading: Loading, like: "Stability | None" = None, one_way: bool = False) -> None:
        """`like` saves most of the work. It must differ only in the centre of gravity, and float at the same trim.

        With `one_way`, `sides` leaves out port if that is the same as starboard. It trusts `like` for that, so G
        must not have moved across.
        """
        self.loading, self.ship, self.like = loading, loading.ship, like
        self.curve: Curve = Curve(loading.floating(), like.curve if like else None)
        alike = one_way and (len(like.sides) == 1 if like else heels_alike(loading, self.curve.floating))
        sides = (STARBOARD,) if alike else (STARBOARD, PORT)
        self.sides: dict[int, Side] = {side: Side(self.ship, self.curve.towards(side)) for side in sides}

    @property
    def vessel(self) -> Vessel:
        return self.ship.vessel

    @property
    def displacement(self) -> float:
        return self.loading.displacement

    @property
    def upright(self) -> Plane:
        """The waterplane at zero heel and free trim."""
        return self.curve.upright.waterplane

    @cached_property
    def hydrostatics(self) -> Hydrostatics:
        """At zero heel and free trim."""
        if self.like:
            return self.like.hydrostatics
        aft, forward = self.upright.z_at(0.0), self.upright.z_at(self.vessel.length_bp)
        try:
            return hydrostatics(self.ship, (aft + forward) / 2, aft - forward, self.loading.water_density)
        except InputError:
            raise NoEquilibriumError("sinks", "Her hull is wholly under water.") from None

    @cached_property
    def equilibrium(self) -> Position:
        """Raises NoEquilibriumError if she capsizes."""
        return self.curve.equilibrium()

    @property
    def kg(self) -> float:
        return self.loading.total.centre[2]

    @cached_property
    def free_surface_correction(self) -> float:
        return self.loading.free_surface_moment(self.upright.trim_angle) / self.displacement

    @property
    def kg_fluid(self) -> float:
        return self.kg + self.free_surface_correction

    @cached_property
    def gm_solid(self) -> float:
        """The slope of GZ upright, with the share of every free surface given back."""
        floating, trim_angle = self.curve.floating, self.upright.trim_angle
        slope = self.curve.upright.slope
        if floating.piped:
            floating = floating.shut_in()
            slope = Curve(floating).upright.slope
        moving = sum(
            liquid.density * liquid.solid.filled(liquid.volume, 0.0, trim_angle).transverse_inertia
            for liquid in floating.liquids
        )
        allowed = float(floating.loss.at(np.zeros(1))[1][0]) if floating.loss else 0.0
        return slope + (moving + allowed) / self.displacement

    @property
    def gm_fluid(self) -> float:
        return self.gm_solid - self.free_surface_correction

    @cached_property
    def gm_longitudinal(self) -> float:
        """On an even keel, less the surface of every slack tank, whether or not the solver moves it."""
        return self.curve.floating.longitudinal_gm() - self.loading.pitch_allowance() / self.displacement
