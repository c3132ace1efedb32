"""Every step by its YAML key: the built-in ones, and those that other packages add."""

from functools import cache
from importlib import import_module

from reservebook.errors import ReservebookError
from reservebook.steps.base import Step

ENTRY_POINT_GROUP = "reservebook.steps"
# Each key's file in this folder, and its class. A file is imported only when a spec uses one of its steps.
FAMILIES = {
    "Starting a rule": {
        "start": "starting.Start",
        "largest_of": "starting.LargestOf",
        "smallest_of": "starting.SmallestOf",
        "forecast": "forecast.ForecastAsOf",
        "growth": "dated.Growth",
    },
    "Arithmetic and limits": {
        "add": "adjusting.Add",
        "subtract": "adjusting.Subtract",
        "multiply": "adjusting.Multiply",
        "divide": "adjusting.Divide",
        "raise_to": "adjusting.RaiseTo",
        "floor": "adjusting.Floor",
        "cap": "adjusting.Cap",
        "round": "adjusting.Round",
        "use": "starting.Use",
        "otherwise": "adjusting.Otherwise",
    },
    "Time series": {
        "change": "time_series.ChangeOver",
        "delay": "time_series.Delay",
        "keep": "time_series.Keep",
        "resample": "resampling.Resample",
        "subdivide": "resampling.Subdivide",
        "rolling_sum": "time_series.RollingSum",
        "rolling_maximum": "looking_back.RollingMaximum",
        "accumulate": "time_series.Accumulate",
        "usual": "looking_back.Usual",
        "record": "dated.Record",
    },
    "History and statistics": {
        "history": "window.HistoryWindow",
        "percentile": "statistics.Percentile",
        "mean": "statistics.Mean",
        "maximum": "statistics.Maximum",
        "minimum": "statistics.Minimum",
        "exceedance": "exceedance.Exceedance",
        "cover_with_outages": "convolution.CoverWithOutages",
        "yearly_slope": "dated.YearlySlope",
        "daily_percentile": "daily.DailyPercentile",
    },
    "Schedules": {"block_mean": "schedules.BlockMean", "rescale": "schedules.Rescale"},
    "Tables and curves": {
        "look_up": "curves.LookUp",
        "curve": "curves.ReadCurve",
        "fit_ramp": "fitting.FitRamp",
        "percentile_curve": "fitting.PercentileCurve",
    },
}
_CLASS_NAMES = {key: name for members in FAMILIES.values() for key, name in members.items()}


def find_step(key: str) -> type[Step] | None:
    # Scanning installed packages is slow, so it waits for a key that is not built in.
    return _built_in(key) if key in _CLASS_NAMES else all_steps().get(key)


def built_in_steps() -> dict[str, type[Step]]:
    return {key: _built_in(key) for key in _CLASS_NAMES}


@cache
def _built_in(key: str) -> type[Step]:
    file, name = _CLASS_NAMES[key].split(".")
    step: type[Step] = getattr(import_module(f"reservebook.steps.{file}"), name)
    return step


@cache
def all_steps() -> dict[str, type[Step]]:
    from importlib.metadata import entry_points

    steps = built_in_steps()
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            step = entry.load()
        except Exception as error:
            raise ReservebookError(f"The step '{entry.name}' ({entry.value}) cannot be loaded: {error}") from error
        if not (isinstance(step, type) and issubclass(step, Step) and hasattr(step, "key")):
            raise ReservebookError(f"The entry point '{entry.name}' ({entry.value}) is not a Step with a key.")
        if steps.setdefault(step.key, step) is not step:
            raise ReservebookError(f"The step '{step.key}' from {entry.value} has the name of another step.")
    return steps
