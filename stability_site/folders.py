"""Where the templates and static files are: at the top of a checkout, and inside this package once it is installed."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "templates" / "core" / "base.html").exists() else _PACKAGE.parent

TEMPLATES_FOLDER = _ROOT / "templates"
STATIC_FOLDER = _ROOT / "static"


def package_folder(name: str) -> Path:
    """Where another package is installed, found without the cost of importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{name} is not installed; it holds files that pages and reports need")
    return Path(spec.origin).parent
