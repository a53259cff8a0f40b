"""Where the templates and static files are: at the top of a checkout, and inside this package once it is installed."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "templates" / "core" / "base.html").exists() else _PACKAGE.parent

TEMPLATES_FOLDER = _ROOT / "templates"
STATIC_FOLDER = _ROOT / "static"
