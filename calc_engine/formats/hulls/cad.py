"""STEP, IGES and Rhino files. Their readers are large native libraries, so they run in a process of their own:
a file that crashes or stalls one costs only that process, and its memory is given back afterwards.
"""

import hashlib
import io
import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from importlib.util import find_spec
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_mesh
from calc_engine.formats.packing import kept_bytes
from calc_engine.progress import check_cancelled

COMMAND = [sys.executable, "-P", "-m", "calc_engine.formats.hulls.cad_process"]
_LIBRARIES = {"STEP": "cascadio", "IGES": "cascadio", "Rhino": "rhino3dm"}


def read_cad(data: bytes, format: str) -> Drawing:
    return read_tessellation(tessellate(data, format), format)


def tessellate(data: bytes, format: str) -> bytes:
    """The slow step, done once for a file however it is placed and whichever parts are taken from it."""
    if not find_spec(_LIBRARIES[format]):
        raise InputError(f"{format} files need the package {_LIBRARIES[format]}; install it with pip")
    if format == "STEP" and b"END-ISO-10303-21" not in data[-2000:]:
        raise InputError("the STEP file is cut short: its last line is missing")
    return kept_bytes(["tessellation", format, hashlib.sha256(data).hexdigest()], lambda: _in_a_process(data, format))


def _in_a_process(data: bytes, format: str) -> bytes:
    paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment, deadline = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}, time.monotonic() + ceilings.CAD_SECONDS
    # A thread feeds it, because `communicate` does not go on writing after it has once timed out.
    with (
        Popen([*COMMAND, format], stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            answer = thread.submit(child.communicate, data)
            while not wait([answer], timeout=0.1).done:
                check_cancelled()
                if time.monotonic() > deadline:
                    raise InputError(
                        f"the {format} file took more than {ceilings.CAD_SECONDS} s to read; "
                        "export the hull alone, or as a mesh"
                    )
        finally:
            child.kill()
    if child.returncode:
        raise InputError(f"the {format} file is damaged, or of a kind that cannot be read; export it again")
    return answer.result()[0]


def read_tessellation(tessellation: bytes, format: str) -> Drawing:
    with np.load(io.BytesIO(tessellation)) as arrays:
        stated = json.loads(str(arrays["stated"]))
        if "error" in stated:
            raise InputError(stated["error"])
        names = enumerate(stated.pop("names"))
        meshes = [(name, checked_mesh(arrays[f"vertices{n}"], arrays[f"faces{n}"])) for n, name in names]
    return Drawing.of(format, meshes, **stated | {"warnings": tuple(stated.get("warnings", ()))})
