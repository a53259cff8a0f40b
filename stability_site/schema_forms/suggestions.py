"""The names that a form offers for a key that refers to something else."""

from calc_engine.model import Vessel
from calc_engine.rules.intact.sets import BUILT_IN


def suggestions(listed: str, vessel: Vessel | None) -> dict[str, str]:
    """Each name with its label. `listed` is a node's `suggests`."""
    built_in = {name: criteria.title for name, criteria in BUILT_IN.items()} if listed.endswith("_sets") else {}
    if vessel is None or listed == "built_in_sets":
        return built_in
    if listed == "files":
        return {name: name for name in vessel.file_names}
    parts = [space for space in vessel.spaces if space.tank] if listed == "tanks" else getattr(vessel, listed)
    return built_in | {part.name: part.name for part in parts}
