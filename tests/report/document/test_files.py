import csv
import errno
import io
import os
from fractions import Fraction
from pathlib import Path

import pytest

from exactdd.errors import InputError
from exactdd.report.document.files import to_csv
from exactdd.support.textfile import write_files


def read_back(*cells):
    return list(csv.reader(io.StringIO(to_csv(["name"], [cells]), newline="")))[1]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-x", "@SUM(A1)", "  =1", "\t1", "\r1"])
def test_text_that_a_spreadsheet_would_run_stays_text(text):
    assert read_back(text) == ["'" + text]
    assert next(csv.reader(io.StringIO(to_csv([text], []), newline=""))) == ["'" + text]


def test_numbers_are_exact_at_any_size_and_other_text_is_unchanged():
    cells = read_back(-3, Fraction(-4), Fraction(1, 3), Fraction(-1, 3), 10**5000, -0.5, None, True, 'a,"b"\nc')
    assert cells == ["-3", "-4", "1/3", "'-1/3", "1" + "0" * 5000, "-0.5", "", "true", 'a,"b"\nc']


def test_a_full_disk_leaves_every_earlier_file_and_no_draft(tmp_path, monkeypatch):
    write_files({tmp_path / "a": "old", tmp_path / "b": "old"})
    write_bytes = Path.write_bytes

    def fill_up(path, data):
        write_bytes(path, data[:1])
        if data == b"second":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match="b: cannot be written: No space left"):
        write_files({tmp_path / "a": "first", tmp_path / "b": "second"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


def test_a_file_or_a_folder_in_the_way_is_named(tmp_path):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(InputError, match="taken is a file, not a folder"):
        write_files({tmp_path / "taken" / "report.md": ""})
    with pytest.raises(InputError, match="Is a directory"):
        write_files({tmp_path: ""})
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_link_and_a_pipe_are_written_through(tmp_path):
    link, pipe = tmp_path / "link", tmp_path / "pipe"
    link.symlink_to("target")
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_files({link: "one", pipe: "two"})
    assert (link.is_symlink(), (tmp_path / "target").read_text(), os.read(reader, 9)) == (True, "one", b"two")
    os.close(reader)
