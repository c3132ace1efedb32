"""The shipped specs."""

from typing import TYPE_CHECKING

from reservebook.spec.catalog import shipped_files
from reservebook.spec.nodes import read_yaml

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("id", "year", "extends", "title")


def spec_rows() -> list[tuple[str, int, str, str]]:
    """Read from the headers alone, which is much quicker than checking each spec."""
    headers = {name: read_yaml(path, []) for name, path in shipped_files().items()}

    def year(name: str) -> int:
        header = headers[name]
        return int(str(header["year"])) if "year" in header else year(str(header["extends"]).partition("@")[0])

    return [(name, year(name), str(own.get("extends", "")), str(own.get("title", ""))) for name, own in headers.items()]


def list_specs() -> "pd.DataFrame":
    """The shipped specs: id, year, the spec each extends, and title."""
    import pandas as pd

    return pd.DataFrame(spec_rows(), columns=list(COLUMNS))
