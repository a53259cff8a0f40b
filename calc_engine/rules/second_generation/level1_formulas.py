"""The formulas of the second generation intact stability criteria, level 1 (MSC.1/Circ.1627, chapter 2)."""

import math

import numpy as np

from calc_engine.constants import GRAVITY, KNOT

PURE_LOSS_STEEPNESS, PARAMETRIC_STEEPNESS = 0.0334, 0.0167
SURF_RIDING_FROUDE, SURF_RIDING_LENGTH = 0.3, 200.0


def froude_number(speed: float, length: float) -> float:
    """For a speed in knots."""
    return speed * KNOT / math.sqrt(GRAVITY * length)


def surf_riding_speed(length: float) -> float:
    """In knots: above it a ship under 200 m is vulnerable (2.6.2)."""
    return SURF_RIDING_FROUDE * math.sqrt(GRAVITY * length) / KNOT


def trough_draught(draught: float, full_load_draught: float, wave_height: float) -> float:
    """dL, which goes no lower than a quarter of the full-load draught."""
    return draught - min(max(draught - full_load_draught / 4, 0.0), wave_height / 2)


def crest_draught(draught: float, depth: float, wave_height: float) -> float:
    """dH, which goes no higher than the deck."""
    return draught + min(depth - draught, wave_height / 2)


def parametric_standard(
    sharp_bilge: bool, bilge_keel_area: float, length: float, breadth: float, midship_coefficient: float
) -> float:
    """RPR (2.5.2), which stands for her roll damping."""
    if sharp_bilge:
        return 1.87
    keels = min(100 * bilge_keel_area / (length * breadth), 4.0)
    return 0.17 + keels * float(np.interp(midship_coefficient, (0.94, 0.96), (0.2125, 0.425)))


def draft_pure_loss_standard(draught: float, froude: float) -> float:
    """RPLA of the 2013 draft."""
    return min(1.83 * draught * froude**2, 0.05)


def position_factor(x: float, length: float) -> float:
    """kL (2.3.2): what pitch and yaw add towards the ends. `x` is from the after end of the length."""
    share = x / length
    if share < 0.2:
        return 1.125 - 0.625 * share
    return 0.527 + 0.727 * share if share > 0.65 else 1.0


def effective_wave_slope(breadth: float, draught: float, block: float, kg: float, period: float) -> float | None:
    """r (2.3.2); None where the formula, which takes her as a box of the same volume, finds no positive GM."""
    og = kg - draught
    box_gm = breadth**2 / (12 * block * draught) - block * draught / 2 - og
    if box_gm <= 0:
        return None
    wave_number = 4 * math.pi**2 / (GRAVITY * period**2)
    across, down = wave_number * breadth / 2, wave_number * block * draught
    beta, tau = math.sin(across) / across, math.exp(-down) / down
    k1 = beta * (tau + tau * down - 1 / down) / wave_number
    k2 = tau * (beta - math.cos(across)) / wave_number
    return (k1 + k2 + og * beta * (tau - 1 / down)) / box_gm


def roll_amplitude(wave_slope: float, steepness: float, standard: float) -> float:
    """In radians (2.3.2); `standard` is RPR."""
    return 4.43 * wave_slope * steepness / math.sqrt(0.5 * math.pi * standard)


def lateral_acceleration(amplitude: float, factor: float, height: float, period: float) -> float:
    """In m/s², at `height` above the axis of roll; `factor` is kL."""
    return amplitude * factor * (GRAVITY + 4 * math.pi**2 * height / period**2)
