"""Print the stability booklet of a vessel file. Needs no database or server."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from calc_engine.errors import InputError

if TYPE_CHECKING:
    from calc_engine.model import Snapshot


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a vessel file: YAML, JSON or zip")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf", help="the PDF to write")
    parser.add_argument("--condition", metavar="NAME", help="print the short report of this condition instead")
    parser.add_argument("--revision", default="A", help="the revision to print on every page (default: A)")
    parser.add_argument("--final", action="store_true", help="leave out the draft watermark")


def _check_output(output: Path, source: Path) -> None:
    """Before the work, not after it."""
    if output.is_dir():
        raise InputError(f"'{output}' is a folder; give the name of the PDF", "--output")
    if not output.parent.is_dir():
        raise InputError(f"the folder '{output.parent}' does not exist", "--output")
    if output.exists() and output.samefile(source):
        raise InputError("is the vessel file itself", "--output")


def _show_progress(fraction: float, message: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{fraction:4.0%} {message}" if fraction < 1 else "\r\x1b[K", end="", file=sys.stderr, flush=True)


def _advise(snapshot: "Snapshot") -> None:
    """The booklet leaves out advice on the model, and here there is no check before issue to give it."""
    from calc_engine.ship import build_ship
    from calc_engine.ship.doubts import condition_doubts, model_warnings

    ship = build_ship(snapshot)
    texts = model_warnings(ship)
    texts += [f"{each.name}: {text}" for each in ship.vessel.conditions for text in condition_doubts(ship, each)]
    for text in texts:
        print(f"Warning: {text}", file=sys.stderr)


def run(args: argparse.Namespace) -> None:
    from stability_site import scripting

    snapshot = scripting.open_vessel(args.file)
    _check_output(args.output, args.file)
    _advise(snapshot)
    with scripting.on_every_core():
        if args.condition is not None:
            scripting.write_condition_report(snapshot, args.condition, args.output)
        else:
            scripting.write_booklet(
                snapshot, args.output, revision=args.revision, draft=not args.final, progress=_show_progress
            )
