"""Where the shipped methodologies and templates are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parents[1]

METHODOLOGIES = _ROOT / "methodologies"
TEMPLATES = _ROOT / "templates"
