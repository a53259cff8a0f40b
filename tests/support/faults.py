"""The vessel files on which an earlier release gave a wrong verdict."""

from pathlib import Path

from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.ship import build_ship

VERDICTS = Path(__file__).parents[1] / "faults" / "verdicts"


def fault_ship(name, **keys):
    """With these top-level keys replaced."""
    return build_ship(Snapshot(parse_vessel(dump(read_vessel_path(VERDICTS / f"{name}.yaml").vessel) | keys)))
