"""STEP, IGES and Rhino files. Their readers are large native libraries, so they run in a process of their own:
a file that crashes or stalls one costs only that process, and its memory is given back afterwards.
"""

import io
import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls.drawing import Drawing, checked_mesh

_LIBRARIES = {"STEP": "cascadio", "IGES": "cascadio", "Rhino": "rhino3dm"}


def read_cad(data: bytes, format: str) -> Drawing:
    return read_tessellation(tessellate(data, format), format)


def tessellate(data: bytes, format: str) -> bytes:
    """The slow step. Its result can be kept, and read again with `read_tessellation`."""
    if not find_spec(_LIBRARIES[format]):
        raise InputError(f"{format} files need the package {_LIBRARIES[format]}; install it with pip")
    if format == "STEP" and b"END-ISO-10303-21" not in data[-2000:]:
        raise InputError("the STEP file is cut short: its last line is missing")
    paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-m", "calc_engine.formats.hulls.cad_process", format],
            input=data,
            capture_output=True,
            timeout=ceilings.CAD_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
            check=False,
        )
    except subprocess.TimeoutExpired:
        message = (
            f"the {format} file took more than {ceilings.CAD_SECONDS} s to read; export the hull alone, or as a mesh"
        )
        raise InputError(message) from None
    if finished.returncode:
        raise InputError(f"the {format} file is damaged, or of a kind that cannot be read; export it again")
    return finished.stdout


def read_tessellation(tessellation: bytes, format: str) -> Drawing:
    with np.load(io.BytesIO(tessellation)) as arrays:
        stated = json.loads(str(arrays["stated"]))
        if "error" in stated:
            raise InputError(stated["error"])
        names = enumerate(stated.pop("names"))
        meshes = [(name, checked_mesh(arrays[f"vertices{n}"], arrays[f"faces{n}"])) for n, name in names]
    return Drawing.of(format, meshes, **stated | {"warnings": tuple(stated.get("warnings", ()))})
