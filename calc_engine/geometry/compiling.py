"""Numba's `njit`, which loads compiled code from its cache without first loading the compiler."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


class _QuickCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba imports all that it could compile first, SciPy too. It does so again if it has to compile."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def njit(**options: Any) -> Callable[[Any], Any]:
    def compiled(function: Any) -> Any:
        dispatcher = numba.njit(**options)(function)
        # These names are Numba's private ones. Without them the code only loads more slowly.
        cache = getattr(dispatcher, "_cache", None)
        if type(cache) is FunctionCache and {"_load_overload", "_guard_against_spurious_io_errors"} <= set(dir(cache)):
            cache.__class__ = _QuickCache
        return dispatcher

    return compiled
