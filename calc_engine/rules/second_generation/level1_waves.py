"""How the metacentre moves as a wave passes: by the simplified formulas, and on the wave itself."""

from dataclasses import dataclass

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.plane import Plane
from calc_engine.rules.clause import MissingInputError
from calc_engine.rules.second_generation import level1_formulas as formulas
from calc_engine.ship import Ship
from calc_engine.statics.hydrostatics import Hydrostatics, hydrostatics
from calc_engine.statics.stability import Stability
from calc_engine.statics.waves import Poise, Wave, poise

CRESTS = 20
# A waterplane exactly at a flat deck would have no area.
UNDER_DECK = 1e-6


@dataclass(frozen=True)
class Waterplane:
    draught: float
    transverse_inertia: float


@dataclass(frozen=True)
class Passage:
    """One wave, as long as the ship, with its crest at each twentieth of her length. `reason` says why not."""

    height: float
    poises: list[Poise]
    reason: str = ""

    @property
    def extremes(self) -> tuple[float, float]:
        """The least and the greatest KM."""
        if not self.poises:
            raise NoEquilibriumError("not_converged", self.reason)
        return min(poise.km for poise in self.poises), max(poise.km for poise in self.poises)


@dataclass(frozen=True)
class InWaves:
    """What pure loss and parametric rolling need of the hull. None of it depends much on KG.

    `least_km` and `gm_amplitude` are those of the simplified formulas. `flare` is 1 for wall sides.
    """

    flare: float
    pure_loss_trough: Waterplane
    parametric_trough: Waterplane
    parametric_crest: Waterplane
    least_km: float
    gm_amplitude: float
    pure_loss_wave: Passage
    parametric_wave: Passage


def full_load(ship: Ship) -> Hydrostatics:
    draught = ship.vessel.second_generation.full_load_draught or ship.vessel.summer_draught
    if draught is None:
        raise MissingInputError("Enter the summer draught, or the full-load draught in the second generation settings.")
    if not ship.hull.bounds[0, 2] < draught < ship.hull.bounds[1, 2]:
        raise MissingInputError(f"The full-load draught, {draught:g} m, is not on the hull.")
    return hydrostatics(ship, draught)


def in_waves(stability: Stability, length: float, level_trim: bool) -> InWaves:
    ship, calm, depth = stability.ship, stability.hydrostatics, stability.vessel.depth
    draught, deepest = calm.draught, full_load(ship).draught
    if not ship.hull.bounds[0, 2] < draught < depth - UNDER_DECK:
        raise MissingInputError(f"The draught, {draught:.2f} m, is not between the keel and the depth.")
    level = hydrostatics(ship, draught)

    def waterplane(height: float) -> Waterplane:
        return Waterplane(height, ship.hull.buoying(Plane(min(height, depth - UNDER_DECK))).transverse_inertia)

    steep, gentle = length * formulas.PURE_LOSS_STEEPNESS, length * formulas.PARAMETRIC_STEEPNESS
    deep, low = (waterplane(formulas.trough_draught(draught, deepest, height)) for height in (steep, gentle))
    high = waterplane(formulas.crest_draught(draught, depth, gentle))
    basis = level if level_trim else calm
    return InWaves(
        flare=(ship.hull.below(Plane(depth)).volume - level.volume) / (level.waterplane_area * (depth - draught)),
        pure_loss_trough=deep,
        parametric_trough=low,
        parametric_crest=high,
        least_km=basis.kb + deep.transverse_inertia / basis.volume,
        # With tumblehome the inertia falls as she sinks, and GM varies just as much.
        gm_amplitude=abs(high.transverse_inertia - low.transverse_inertia) / (2 * calm.volume),
        pure_loss_wave=_passage(stability, basis, length, steep),
        parametric_wave=_passage(stability, calm, length, gentle),
    )


def _passage(stability: Stability, calm: Hydrostatics, length: float, height: float) -> Passage:
    length_bp = stability.vessel.length_bp
    waves = [Wave(length, height, length_bp / 2 + length * (step / CRESTS - 0.5)) for step in range(CRESTS)]
    try:
        return Passage(height, [poise(stability.ship.hull, calm, length_bp, stability.kg, wave) for wave in waves])
    except NoEquilibriumError as error:
        return Passage(height, [], error.reason)
