"""Metacentre's naval architecture. Imports no Django, Celery or plotting."""

__version__ = "1.1.0"


def warm_up() -> None:
    """Compile the kernel, or load it from Numba's cache, so that no request has to wait for it."""
    from calc_engine.damage.breaches import exercise_grid
    from calc_engine.damage.subdivision.estimate import exercise_estimate
    from calc_engine.damage.subdivision.outlines import exercise_outlines
    from calc_engine.statics.warm_up import exercise_kernel, exercise_piping

    exercise_kernel()
    exercise_piping()
    exercise_grid()
    exercise_estimate()
    exercise_outlines()
