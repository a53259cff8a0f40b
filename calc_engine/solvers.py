"""SciPy's solvers, imported on first use: loading them takes longer than most calculations do."""

from collections.abc import Callable
from typing import Any


def brentq(function: Callable[[float], Any], low: float, high: float, **options: Any) -> float:
    from scipy import optimize

    return float(optimize.brentq(function, low, high, **options))


def minimize_scalar(function: Callable[[float], Any], **options: Any) -> Any:
    from scipy import optimize

    return optimize.minimize_scalar(function, **options)


def least_squares(*problem: Any, **options: Any) -> Any:
    from scipy import optimize

    return optimize.least_squares(*problem, **options)
