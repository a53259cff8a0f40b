"""What the 2008 IS Code adds to a loading condition: timber on deck, water trapped in pipes, and ice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.advice import Advice
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.model import Box, Condition
from calc_engine.rules.intact.is2008_supply import trapped_water_share
from calc_engine.ship import Ship
from calc_engine.ship.bodies import SMALLEST_VOLUME, Body, boxes_manifold
from calc_engine.solvers import brentq
from calc_engine.statics.loading import Loading, PointMass, combined
from calc_engine.statics.windage import FAR, hull_profile, outlines_of, shadow, windage

ABSORBED_WATER = 10.0
# B/6.3.1, in t/m². Ice forms on both sides, and rails and rigging add to the side's area and to its moment.
DECK_ICE, SIDE_ICE = 0.03, 2 * 0.0075
RIGGING_AREA, RIGGING_MOMENT = 1.05, 1.1
STRIPS = 200


def with_allowances(loading: Loading, condition: Condition) -> Loading:
    """Fields of an InputError are relative to the condition."""
    given = condition.intact
    if given.timber:
        loading = _adding(loading, list(_timber_weights(loading.ship, condition)))
        loading = replace(loading, extra_buoyancy=timber_buoyancy(loading.ship, condition))
    if given.deck_pipes:
        loading = _adding(loading, [_trapped_water(loading, condition)])
    if given.icing:
        loading = _adding(loading, _ice(loading, condition))
    return loading


def _adding(loading: Loading, weights: Sequence[PointMass]) -> Loading:
    return replace(loading, weights=(*loading.weights, *weights))


def _level_waterplane(loading: Loading) -> Plane:
    """Upright at free trim; on an even keel if no trim balances her, which her own result then reports."""
    hull = loading.ship.hull
    try:
        floating = loading.floating()
        return floating.position(floating.solve(np.zeros(1))[0]).waterplane
    except NoEquilibriumError:
        return hull.filled(loading.displacement / loading.water_density).plane


@lru_cache(maxsize=8)
def _stow(hull: Body, boxes: tuple[Box, ...]) -> Solid:
    stow = Body(boxes_manifold(boxes) - hull.manifold)
    if stow.volume < SMALLEST_VOLUME:
        raise InputError("the stow lies wholly inside the hull", "intact.timber.boxes")
    return stow.solid


def timber_buoyancy(ship: Ship, condition: Condition) -> tuple[tuple[Solid, float], ...]:
    """The stow outside the hull, with the share of it that buoys (B/3.5.3)."""
    timber = condition.intact.timber
    return ((_stow(ship.body, timber.boxes), 1 - timber.permeability),) if timber and timber.buoyant else ()


def _timber_weights(ship: Ship, condition: Condition) -> Iterator[PointMass]:
    timber = condition.intact.timber
    assert timber is not None
    x, y, z = _stow(ship.body, timber.boxes).centroid
    centre = (x, y, z if timber.vcg is None else timber.vcg)
    yield PointMass("Timber on deck", timber.mass, centre)
    absorbed = timber.absorbed_water
    if absorbed is None:
        absorbed = 0.0 if condition.voyage in ("departure", "in_port") else ABSORBED_WATER
    if absorbed:
        yield PointMass(f"Water absorbed by the timber, {absorbed:g}%", timber.mass * absorbed / 100, centre)


def _trapped_water(loading: Loading, condition: Condition) -> PointMass:
    """The water lessens the freeboard that sets its amount, so the two are solved together."""
    pipes, vessel = condition.intact.deck_pipes, loading.ship.vessel
    assert pipes is not None

    def water(share: float) -> PointMass:
        name = f"Water trapped in pipes, {100 * share:.0f}%"
        return PointMass(name, share * pipes.volume * loading.water_density, (pipes.lcg, pipes.tcg, pipes.vcg))

    def excess(share: float) -> float:
        draught = _level_waterplane(_adding(loading, [water(share)])).z_at(vessel.length_bp / 2)
        return trapped_water_share(vessel.depth - draught, vessel.rule_length) - share

    return water(0.3 if excess(0.3) >= 0 else brentq(excess, 0.1, 0.3, xtol=1e-9))


def _ice(loading: Loading, condition: Condition) -> list[PointMass]:
    """On the side that is above water before the ice forms."""
    ship, factor = loading.ship, condition.intact.icing
    side = windage(ship, _level_waterplane(loading), condition)
    if side is None:
        raise InputError("ice forms on the side area, so the vessel needs windage outlines", "intact.icing")
    if decks := ship.vessel.intact.exposed_decks:
        plan = combined(PointMass(deck.name, deck.area, (deck.lcg, deck.tcg, deck.vcg)) for deck in decks)
    else:
        plan = _plan_at_top(ship.body, outlines_of(ship, condition))
    side_centre = (side.x, 0.0, side.z * RIGGING_MOMENT / RIGGING_AREA)
    return [
        PointMass(f"Ice on decks, {1000 * factor * DECK_ICE:g} kg/m²", factor * DECK_ICE * plan.mass, plan.centre),
        PointMass(
            f"Ice on sides and rigging, {500 * factor * SIDE_ICE:g} kg/m² a side",
            factor * SIDE_ICE * RIGGING_AREA * side.area,
            side_centre,
        ),
    ]


@lru_cache(maxsize=8)
def _plan_at_top(hull: Body, outlines: BaseGeometry) -> PointMass:
    """The hull's plan area as a mass, each strip of it as high as the side view reaches there."""
    plan, profile = shadow(hull.manifold), outlines.union(hull_profile(hull))
    edges = np.linspace(plan.bounds[0], plan.bounds[2], STRIPS + 1)
    strips = shapely.intersection(plan, shapely.box(edges[:-1], -FAR, edges[1:], FAR))
    middles = (edges[:-1] + edges[1:]) / 2
    uprights = shapely.linestrings([[(x, -FAR), (x, FAR)] for x in middles])
    tops = shapely.bounds(shapely.intersection(profile, uprights))[:, 3]
    return combined(
        PointMass("", strip.area, (strip.centroid.x, strip.centroid.y, top))
        for strip, top in zip(strips, tops, strict=True)
        if strip.area and np.isfinite(top)
    )


def allowance_warnings(ship: Ship, condition: Condition) -> Iterator[str]:
    given = condition.intact
    if given.icing and not ship.vessel.intact.exposed_decks:
        text = "No exposed decks are entered, so the ice on deck covers the hull's plan at the top of the windage."
        yield Advice(text, "The ice on deck is taken to cover the hull's plan, at the top of her side view.")
    if given.timber:
        yield Advice(
            "The allowance for water in the timber must be checked against the official text of IS Code B/3.5.3."
        )
    if given.deck_pipes:
        yield Advice("The allowance for water in the pipes must be checked against the official text of IS Code B/2.4.")
