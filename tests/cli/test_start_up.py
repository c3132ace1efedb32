"""Imports are half of a run's time, so a run must not pay for modules that it has no use for."""

import subprocess
import sys

from tests.building import SMALL, hourly_frame, write

UNNEEDED = ["docx", "holidays", "html", "httpx", "jinja2", "pandas", "python_calamine", "rich", "xlsxwriter", "xml"]
UNNEEDED += [f"reservebook.{own}" for own in ("analysis", "reports.run.run_workbook", "spec.estimates", "steps.daily")]


def test_a_run_from_parquet_to_csv_loads_nothing_for_other_formats_or_options(tmp_path):
    write(tmp_path / "small.yaml", SMALL)
    hourly_frame(2022, load=1000).to_parquet(tmp_path / "load.parquet")
    program = (
        "import sys; from reservebook.cli import main\n"
        "main(['run', 'small.yaml', '--data', 'load.parquet', '--out', 'plan.csv'], standalone_mode=False)\n"
        f"print(sorted(sys.modules.keys() & {UNNEEDED}))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=tmp_path).endswith("[]\n")
    assert (tmp_path / "plan.csv").read_text().splitlines()[1].endswith(",1100")
