import os

import pytest
from support import needs_posix

from tvqcp_praat import TvqcpError
from tvqcp_praat.files import atomic, protect_inputs, write_bytes


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.csv", "old")]


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(TvqcpError, match="x.csv: cannot be written"):
        write_bytes(tmp_path / "file" / "x.csv", b"1")


@needs_posix
def test_an_input_is_protected_under_another_name(tmp_path):
    (tmp_path / "a").touch()
    (tmp_path / "link").symlink_to(tmp_path / "a")
    with pytest.raises(TvqcpError, match="also an input"):
        protect_inputs([tmp_path / "link"], [tmp_path / "a"])


def test_a_protected_file_a_recording_and_a_textgrid_are_not_replaced(tmp_path):
    for name, content in (
        ("a.csv", b"mine"),
        ("b.wav", b"mine"),
        ("c.dat", b"RIFF....WAVE"),
        ("d.TextGrid", b"mine"),
    ):
        (tmp_path / name).write_bytes(content)
        (tmp_path / name).chmod(0o444 if name == "a.csv" else 0o644)
        with pytest.raises(TvqcpError, match=name):
            write_bytes(tmp_path / name, b"new")
        assert (tmp_path / name).read_bytes() == content


@needs_posix
def test_a_files_mode_is_kept(tmp_path):
    (tmp_path / "a").touch(0o600)
    write_bytes(tmp_path / "a", b"new")
    assert (tmp_path / "a").stat().st_mode & 0o777 == 0o600


def test_a_replace_that_another_program_blocks_for_a_moment_is_tried_again(tmp_path, monkeypatch):
    replace, refusals = os.replace, [PermissionError(13, "in use")] * 2

    def blocked(*names):
        if refusals:
            raise refusals.pop()
        replace(*names)

    monkeypatch.setattr(os, "replace", blocked)
    write_bytes(tmp_path / "a.csv", b"new")
    assert (tmp_path / "a.csv").read_bytes() == b"new"
