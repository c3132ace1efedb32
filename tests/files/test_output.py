import csv
import errno
import io
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reservebook.errors import ReservebookError
from reservebook.files.output import csv_bytes, write_together, write_whole


def cells(content):
    return list(csv.reader(io.StringIO(content.decode(), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1"])
def test_text_never_becomes_a_formula(text):
    assert cells(csv_bytes([text], [[text]])) == [[f"'{text}"]] * 2


def test_numbers_stay_numbers():
    assert csv_bytes("abcde", [[-1.5, "-2", 3, None, float("nan")]]) == b"a,b,c,d,e\n-1.5,-2,3,,\n"


@given(st.text('=+@a,";\r\n\t ', max_size=6))
def test_no_text_breaks_out_of_its_cell(text):
    [_, [cell, after]] = cells(csv_bytes("ab", [[text, 1]]))
    assert (cell.removeprefix("'"), after) == (text, "1")
    assert not cell.lstrip().startswith(("=", "+", "@"))


def test_a_file_is_replaced_through_a_link_and_keeps_its_mode(tmp_path):
    write_whole(tmp_path / "new" / "a", b"old")
    (tmp_path / "new" / "a").chmod(0o600)
    (tmp_path / "link").symlink_to(tmp_path / "new" / "a")
    write_whole(tmp_path / "link", b"new")
    assert [(path.read_bytes(), path.stat().st_mode & 0o777) for path in (tmp_path / "new").iterdir()] == [
        (b"new", 0o600)
    ]


def test_a_disk_that_fills_up_changes_none_of_the_files(monkeypatch, tmp_path):
    room = iter([True, False])

    def fsync(_):
        if not next(room):
            raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(ReservebookError, match=r"Cannot write .*b: No space left"):
        write_together({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


@pytest.mark.parametrize(("name", "message"), [(".", "it is a folder"), ("file/a", "part of that path is a file")])
def test_a_place_that_cannot_be_written(name, message, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ReservebookError, match=message):
        write_whole(tmp_path / name, b"")
