"""The period of roll from an inclinometer's or a phone's log, by fitting the decaying roll."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from calc_engine.errors import InputError
from calc_engine.geometry.mesh import Floats
from calc_engine.lightship.estimate import Estimate, coverage_factor
from calc_engine.solvers import least_squares

LEAST_ROLLS, LEAST_SAMPLES_A_ROLL = 2.5, 5
SHORTEST_PERIOD, LONGEST_PERIOD = 0.3, 120.0
# The fit stops where the roll has decayed to this share, and is refused if it misses more than that of the motion.
DECAYED, WORST_MISFIT = 0.05, 0.4
MOST_DRAWN = 1500


@dataclass(frozen=True)
class RollLog:
    """`period` is the natural one, without damping; `damped_period` is what a stopwatch would give.

    The fit runs from `start` to `stop`. The three lists are thinned for drawing; `fitted` is None outside the fit.
    """

    period: Estimate
    damped_period: float
    damping_ratio: float
    amplitude: float
    mean_heel: float
    misfit: float
    start: float
    stop: float
    times: list[float]
    angles: list[float]
    fitted: list[float | None]


def fit_roll_log(times: Floats, angles: Floats) -> RollLog:
    times, first = np.unique(times, return_index=True)
    if len(times) < LEAST_ROLLS * LEAST_SAMPLES_A_ROLL:
        raise InputError(f"the log has only {len(times)} readings: record at least five rolls, ten readings a roll")
    times, angles = times - times[0], angles[first]
    begin = _release(angles)
    used = slice(begin, None)
    # The second pass leaves out the tail in which only noise is left.
    for _ in range(2):
        t, angle = times[used] - times[begin], angles[used]
        decay, frequency, covariance, model, amplitude, mean = _fit(t, angle)
        lasts = max(-math.log(DECAYED) / decay, 2 * LEAST_ROLLS * 2 * math.pi / frequency) if decay > 0 else math.inf
        used = slice(begin, begin + int(np.searchsorted(t, lasts, side="right")))
    damped, natural = 2 * math.pi / frequency, math.hypot(decay, frequency)
    misfit = float(np.std(angle - model) / np.std(angle))
    _check(t, damped, misfit)
    gradient = 2 * math.pi * np.array([decay, frequency]) / natural**3
    half_width = coverage_factor(len(t) - 5) * math.sqrt(gradient @ covariance @ gradient)
    fitted = np.full(len(times), np.nan)
    fitted[begin : begin + len(t)] = model
    drawn = slice(None, None, math.ceil(len(times) / MOST_DRAWN))
    return RollLog(
        period=Estimate.within(2 * math.pi / natural, half_width),
        damped_period=damped,
        damping_ratio=decay / natural,
        amplitude=amplitude,
        mean_heel=mean,
        misfit=misfit,
        start=float(times[begin]),
        stop=float(times[begin] + t[-1]),
        times=times[drawn].tolist(),
        angles=angles[drawn].tolist(),
        fitted=[None if math.isnan(value) else value for value in fitted[drawn].tolist()],
    )


def _release(angles: Floats) -> int:
    """Where she first swings through upright after her greatest heel. Before that she may be held or pushed."""
    swing = scipy.ndimage.median_filter(angles, size=3, mode="nearest") - np.median(angles)
    peak = int(np.abs(swing).argmax())
    crossings = np.flatnonzero(swing[peak:] * swing[peak] <= 0)
    if not swing[peak] or not len(crossings) or len(angles) - peak - crossings[0] < LEAST_ROLLS * LEAST_SAMPLES_A_ROLL:
        raise InputError(
            "the log shows no free rolling after her greatest heel: let her roll five times, and record it"
        )
    return peak + int(crossings[0])


def _fit(t: Floats, angle: Floats) -> tuple[float, float, Floats, Floats, float, float]:
    """Decay and frequency with their covariance, the fitted angles, the first amplitude and the mean heel."""

    def shape(rates: Floats) -> tuple[Floats, Floats]:
        envelope = np.exp(-max(rates[0], -5 / t[-1]) * t)
        terms = np.column_stack([envelope * np.cos(rates[1] * t), envelope * np.sin(rates[1] * t), np.ones_like(t)])
        sizes = np.asarray(np.linalg.lstsq(terms, angle)[0], dtype=np.float64)
        return terms @ sizes, sizes

    even = np.linspace(0, t[-1], min(len(t), 2**16))
    spectrum = np.abs(np.fft.rfft(np.interp(even, t, angle) - angle.mean(), 8 * len(even)))
    frequencies = 2 * math.pi * np.fft.rfftfreq(8 * len(even), even[1])
    guess = frequencies[np.where(frequencies * t[-1] > 2 * math.pi, spectrum, 0.0).argmax()]
    solution = least_squares(lambda rates: shape(rates)[0] - angle, [0.03 * guess, guess], x_scale=guess, max_nfev=100)
    model, sizes = shape(solution.x)
    # Waves make neighbouring errors alike, which leaves fewer independent readings than there are rows.
    squares = float(solution.fun @ solution.fun)
    alike = min(max(float(solution.fun[1:] @ solution.fun[:-1]) / squares, 0.0), 0.99) if squares else 0.0
    variance = squares / (len(t) - 5) * (1 + alike) / (1 - alike)
    covariance = variance * np.linalg.pinv(solution.jac.T @ solution.jac)
    decay, frequency = float(solution.x[0]), max(abs(float(solution.x[1])), 1e-9)
    return decay, frequency, covariance, model, math.hypot(sizes[0], sizes[1]), float(sizes[2])


def _check(t: Floats, period: float, misfit: float) -> None:
    if not misfit <= WORST_MISFIT:
        raise InputError(
            "the angles are not one decaying roll: repeat in calm water, with slack moorings, and keep still"
        )
    if not SHORTEST_PERIOD <= period <= LONGEST_PERIOD:
        raise InputError(f"the period comes out as {period:.4g} s: check the unit of time, and name it in the header")
    if t[-1] < LEAST_ROLLS * period:
        raise InputError(f"the log holds only {t[-1] / period:.1f} free rolls: repeat it, and record at least five")
    if np.median(np.diff(t)) > period / LEAST_SAMPLES_A_ROLL:
        raise InputError("the log has too few readings a roll: repeat it with at least ten readings a roll")
