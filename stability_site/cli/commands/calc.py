"""Calculate a vessel file. Needs no database or server."""

import argparse
import json
from pathlib import Path

MOST_HEELS = 3601


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a vessel file: YAML, JSON or zip")
    parser.add_argument("--json", action="store_true", help="print every result as JSON")
    parser.add_argument(
        "--heels", type=_heels, help="degrees to starboard at which to list GZ, such as --heels=-10,0,5"
    )


def _heels(text: str) -> list[float]:
    try:
        heels = [float(heel) for heel in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of numbers separated by commas") from None
    if not all(-180 <= heel <= 180 for heel in heels):
        raise argparse.ArgumentTypeError("heels must lie between -180 and 180")
    if len(heels) > MOST_HEELS:
        raise argparse.ArgumentTypeError(f"give at most {MOST_HEELS} heels")
    return heels


def run(args: argparse.Namespace) -> None:
    from calc_engine.calculate.vessel import calculate_vessel, vessel_json
    from calc_engine.formats.vessel_file import read_vessel_path
    from calc_engine.processes import on_every_core
    from calc_engine.ship import build_ship

    with on_every_core():
        result = calculate_vessel(build_ship(read_vessel_path(args.file)), args.heels)
    if args.json:
        print(json.dumps(vessel_json(result), indent=1, allow_nan=False))
        return
    from stability_site.reporting.presenters.terminal import vessel_blocks
    from stability_site.reporting.text import render

    print(render(vessel_blocks(result)))
