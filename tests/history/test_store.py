import subprocess
import sys
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservebook.errors import DataError
from reservebook.history.need import Need
from reservebook.history.reading.input_values import in_order
from reservebook.history.store import History
from tests.history.support import CHICAGO, by_start, notes, postings, read, write


def frame(values, every="5min", name="load", start="2023-01-13 06:00"):
    return pd.DataFrame({"interval_start": pd.date_range(start, periods=len(values), freq=every, tz=UTC), name: values})


def test_finer_data_is_averaged_or_summed():
    quarters = frame([1, 2, 3, 6, 10, 10, 10, 10], "15min")
    assert read(quarters).values.tolist() == [3, 10]
    assert read(quarters, combine="sum").values.tolist() == [12, 40]


def test_a_part_hour_has_a_mean_but_no_sum():
    quarters = frame([1, None, 3, 8, 10, 10, 10, 10], "15min")
    assert read(quarters).values.tolist() == [4, 10]
    assert by_start(quarters, combine="sum") == {"2023-01-13 07:00": 40}
    assert "the mean of those present" in notes(quarters)


def test_coarser_data_is_refused():
    with pytest.raises(DataError, match="every 15 minutes, but the spec needs one every 5 minutes"):
        read(frame([1, 2, 3], "15min"), step=300)


def test_intervals_must_line_up_with_the_hour():
    with pytest.raises(DataError, match=r"row 1: .* must line up"):
        read(frame([1, 2, 3], start="2023-01-13 06:02"), step=300)


def test_one_stray_time_is_named():
    rows = frame(range(100))
    rows.loc[50, "interval_start"] += pd.Timedelta(minutes=1)
    with pytest.raises(DataError, match=r"row 51: .* out of step"):
        read(rows, step=300)


def test_a_mistyped_year_is_named_before_memory_is_spent():
    with pytest.raises(DataError, match=r"row 4: 2123-01-13 is years from the rest"):
        read(pd.concat([frame([1, 2, 3]), frame([4], start="2123-01-13 06:00")]), step=300)


def test_files_at_different_steps_are_joined_with_a_note(tmp_path):
    frame([1, 3], "30min").to_parquet(tmp_path / "a.parquet")
    frame([5, 6], "h", start="2023-01-13 07:00").to_csv(tmp_path / "b.csv")
    assert read(tmp_path).values.tolist() == [2, 5, 6]
    assert "comes at different steps" in notes(tmp_path)


@pytest.mark.parametrize("unit", ["s", "ms", "ns"])
@pytest.mark.parametrize("dtype", ["Int32", "UInt16", "float32", "string", "category"])
def test_parquet_of_any_types_and_row_groups(dtype, unit, tmp_path):
    rows = frame([1, 2, None, 4, 5]).astype({"load": "Int64"}).astype({"load": dtype})
    rows["interval_start"] = rows["interval_start"].dt.tz_convert("Asia/Tokyo").dt.as_unit(unit)
    rows.set_index("interval_start").to_parquet(tmp_path / "a.parquet", row_group_size=2)
    np.testing.assert_array_equal(read(tmp_path, step=300).values, [1, 2, np.nan, 4, 5])


def test_infinity_in_parquet_is_refused(tmp_path):
    frame([1, -np.inf]).to_parquet(tmp_path / "a.parquet")
    with pytest.raises(DataError, match=r"a\.parquet, row 2: .* infinite"):
        read(tmp_path, step=300)


def test_a_frame_may_keep_its_times_in_the_index():
    assert read(frame([1, 2], "h").set_index("interval_start").rename_axis(None)).values.tolist() == [1, 2]


def test_only_the_inputs_asked_for_are_read(tmp_path):
    frame([1, 2], "h").assign(wind=["broken", "cells"]).to_csv(tmp_path / "a.csv", index=False)
    history = History([tmp_path])
    assert history.names == {"load", "wind"}
    assert history.read([Need(name, "series", 3600, CHICAGO) for name in ("load", "solar")]).keys() == {"load"}


def test_a_forecast_needs_publish_times():
    with pytest.raises(DataError, match="needs a publish_time column"):
        postings(frame([1, 2], "h", "load_forecast"))


def test_dated_values_come_in_date_order(tmp_path):
    path = write(tmp_path / "a.csv", 'Date,Wind Capacity\n1/13/1971,"2,000"\n1/1/1971,1000\n1/5/1971,\n')
    dated = read(path, "wind_capacity", kind="dated", step=0)
    assert (dated.days.tolist(), dated.values.tolist()) == ([365, 377], [1000, 2000])


def test_reading_parquet_and_large_csv_does_not_import_pandas(tmp_path):
    frame([1, 2]).to_parquet(tmp_path / "a.parquet")
    frame(range(12_000), name="wind").to_csv(tmp_path / "b.csv", index=False)
    program = (
        "import sys; from reservebook.history.store import History, Need\n"
        "found = History(sys.argv[1:]).read([Need(name, 'series', 300, 'UTC') for name in ('load', 'wind')])\n"
        "print(len(found), 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path], text=True).split() == ["2", "False"]


@given(
    start=st.sampled_from([datetime(2024, 11, 3, 5, tzinfo=UTC), datetime(2026, 3, 8, 6, tzinfo=UTC)]),
    values=st.lists(st.integers(-9999, 9999), min_size=2, max_size=16),
    forecast=st.booleans(),
    data=st.data(),
)
def test_with_offsets_row_order_and_time_zone_do_not_matter(start, values, forecast, data, tmp_path_factory):
    zones = st.integers(-48, 56).map(lambda quarters: timezone(timedelta(minutes=15 * quarters)))
    times = [start + timedelta(minutes=15 * n) for n in range(len(values))]
    lead = timedelta(minutes=40)
    rows = [
        f"{time.astimezone(data.draw(zones)).isoformat()},{(time - lead).astimezone(data.draw(zones))},{value}\n"
        for time, value in zip(times, values, strict=True)
    ]
    text = "interval_start,publish_time,load\n" + "".join(data.draw(st.permutations(rows)))
    path = write(tmp_path_factory.getbasetemp() / "shuffled.csv", text)
    found = read(path, step=900, kind="forecast" if forecast else "series")
    assert found.values.tolist() == values
    assert (found.interval_start if forecast else found.times).tolist() == [time.timestamp() for time in times]
    if forecast:
        assert (found.interval_start - found.publish_time == lead.seconds).all()


def test_files_read_side_by_side_are_joined_and_blamed_in_the_order_of_their_names(tmp_path):
    """The longer a file, the sooner it is begun. Here that is the reverse of their names."""
    for day in range(1, 13):
        frame([day] * (day + 1), "1h", start=f"2023-01-{day:02}").to_parquet(tmp_path / f"{day:02}.parquet")
    values = read(tmp_path).values
    assert values[~np.isnan(values)].tolist() == [day for day in range(1, 13) for _ in range(day + 1)]
    for day in (3, 11):
        frame([np.inf] * (day + 1), "1h", start=f"2023-01-{day:02}").to_parquet(tmp_path / f"{day:02}.parquet")
    with pytest.raises(DataError, match=r"03\.parquet, row 1: 'inf' in column 'load'"):
        read(tmp_path)


def test_a_bad_column_does_not_keep_the_rest_of_its_file_from_being_read():
    history = History([frame([1, 2], "1h").assign(wind=["3", "calm"])])
    load, wind = (Need(name, "series", 3600, CHICAGO) for name in ("load", "wind"))
    with pytest.raises(DataError, match="'calm' in column 'wind'"):
        history.read([load, wind])
    assert history.read([load])["load"].values.tolist() == [1, 2]


@given(
    rows=st.lists(st.tuples(st.integers(0, 4), st.integers(0, 5)), max_size=12),
    distinct=st.booleans(),
    arrangement=st.sampled_from([lambda row: 0, lambda row: row[0], lambda row: row, lambda row: (row[0], -row[1])]),
)
def test_postings_are_put_in_order_however_a_file_arranges_them(rows, distinct, arrangement):
    rows = sorted(dict.fromkeys(rows) if distinct else rows, key=arrangement)
    expected = sorted(range(len(rows)), key=rows.__getitem__)
    found = in_order(*np.array(rows, np.int64).reshape(-1, 2).T)
    assert (found is None) if expected == sorted(expected) else found.tolist() == expected


def test_a_whole_number_too_large_to_be_real_is_refused():
    assert read(frame(np.array([2**31 - 1, 1], np.int32), "h")).values.tolist() == [2**31 - 1, 1]
    with pytest.raises(DataError, match=r"row 2: .* too large to be real"):
        read(frame(np.array([1, 10**16]), "h"))
