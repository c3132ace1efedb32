"""Grid operators' reserve methodologies as versioned rules you can run, redline and test."""

from importlib import import_module
from typing import TYPE_CHECKING

from reservebook.errors import DataError, InvariantError, ReservebookError
from reservebook.version import __version__

if TYPE_CHECKING:
    from reservebook.api.arguments import load, open_history
    from reservebook.api.backtest import backtest
    from reservebook.api.check import check
    from reservebook.api.compare import compare
    from reservebook.api.demo import demo
    from reservebook.api.derive import derive
    from reservebook.api.doc import doc
    from reservebook.api.explain import explain
    from reservebook.api.fleet import solar_fleet
    from reservebook.api.importing import import_files
    from reservebook.api.listing import list_specs
    from reservebook.api.new import new
    from reservebook.api.parameter_history import parameter_history
    from reservebook.api.redline import redline
    from reservebook.api.regress import regress
    from reservebook.api.running import compute, run
    from reservebook.api.sample import sample
    from reservebook.api.schema import schema
    from reservebook.api.steps import list_steps
    from reservebook.api.sweep import sweep
    from reservebook.spec.problems import SpecError

__all__ = [
    "DataError",
    "InvariantError",
    "ReservebookError",
    "SpecError",
    "__version__",
    "backtest",
    "check",
    "compare",
    "compute",
    "demo",
    "derive",
    "doc",
    "explain",
    "import_files",
    "list_specs",
    "list_steps",
    "load",
    "new",
    "open_history",
    "parameter_history",
    "redline",
    "regress",
    "run",
    "sample",
    "schema",
    "solar_fleet",
    "sweep",
]

# A name is imported when first used, so that a quick command does not pay for the others.
_HOMES = {
    "load": "api.arguments",
    "open_history": "api.arguments",
    "backtest": "api.backtest",
    "check": "api.check",
    "compare": "api.compare",
    "demo": "api.demo",
    "derive": "api.derive",
    "doc": "api.doc",
    "explain": "api.explain",
    "solar_fleet": "api.fleet",
    "import_files": "api.importing",
    "list_specs": "api.listing",
    "new": "api.new",
    "parameter_history": "api.parameter_history",
    "redline": "api.redline",
    "regress": "api.regress",
    "compute": "api.running",
    "run": "api.running",
    "sample": "api.sample",
    "schema": "api.schema",
    "list_steps": "api.steps",
    "sweep": "api.sweep",
    "SpecError": "spec.problems",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
