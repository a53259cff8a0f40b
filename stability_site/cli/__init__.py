"""The `metacentre` command."""

import argparse
import atexit
import gc
import os
import pkgutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from calc_engine import __version__
from calc_engine.errors import InputError
from stability_site.cli import commands

BAD_INPUT = 2


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="metacentre", description="Intact and damage stability of ships.")
    parser.add_argument("--version", action="version", version=f"Metacentre {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{found.name}")
        description = (module.__doc__ or "").strip()
        command = subparsers.add_parser(
            found.name.replace("_", "-"), help=description.partition("\n")[0], description=description
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    args = build_parser().parse_args(arguments)
    try:
        return args.run(args) or 0
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        if error.filename is None:
            raise
        print(f"{error.filename}: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130


def program() -> int:
    """`main` as a whole process, which is spared what only a longer life would need."""
    # Work is shared out by process; a pool of linear-algebra threads in each would only compete for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] == ["calc"]:
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it reads every package's entry points
    gc.set_threshold(200_000)  # most of what it makes are modules, which are never garbage
    status: int | None = None

    @atexit.register  # first, so that it runs after those of the libraries
    def leave() -> None:
        """Taking every module apart would add a fifth to a short calculation."""
        if status is not None:
            with suppress(OSError, AttributeError):  # Python then reports what could not be written
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)

    status = main()
    return status
