import struct
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support import damaged_copies, quiet, random_track, same_values, speech

import tvqcp_praat as tvqcp
from tvqcp_praat.errors import collected_notices
from tvqcp_praat.formats.registry import WRITABLE
from tvqcp_praat.tracks import FRAME_FIELDS

OWN_GRID = {"frm": 0.0245, "fb": 0.0}
PRECISION = {
    "ssff": 0.5,
    "npz": 0,
    "formant": 0,
    "formant-short": 0,
    "formant-binary": 0,
    "formantgrid": 0,
}


def track_for(format, seed):
    return (
        random_track(seed, OWN_GRID[format], 0.01, 4) if format in OWN_GRID else random_track(seed)
    )


@quiet
@pytest.mark.parametrize("format", WRITABLE)
def test_random_tracks_with_gaps_come_back_whatever_the_extension(tmp_path, format):
    for seed in range(12):
        track = track_for(format, seed)
        tvqcp.write(track, tmp_path / "track.dat", format=format)
        back, hertz = tvqcp.read(tmp_path / "track.dat"), PRECISION.get(format, 0.001)
        same_values(back, track, hertz)
        np.testing.assert_allclose(back.bandwidths, track.bandwidths, rtol=0, atol=hertz)
        for name in set(WRITABLE[format].keeps) & set(FRAME_FIELDS) - {"bandwidths", "frequencies"}:
            present = ~np.isnan(track.frequencies[0])
            np.testing.assert_allclose(
                getattr(back, name)[..., present], getattr(track, name)[..., present], 1e-3, 1e-4
            )


@quiet
@pytest.mark.parametrize("format", WRITABLE)
def test_missing_bandwidths_stay_missing(tmp_path, format):
    track = track_for(format, 0)
    tvqcp.write(tvqcp.Track(track.times, track.frequencies), tmp_path / "track", format=format)
    assert np.isnan(tvqcp.read(tmp_path / "track").bandwidths).all()


@quiet
@pytest.mark.parametrize("format", WRITABLE)
def test_damaged_copies_raise_only_our_error(tmp_path, format):
    path, refused = tmp_path / "damaged", 0
    tvqcp.write(track_for(format, 3), path, format=format)
    for content in damaged_copies(path.read_bytes(), 100):
        path.write_bytes(content)
        try:
            tvqcp.read_all(path)
        except tvqcp.TvqcpError as error:
            assert str(error).startswith(f"{path}: ") and ";" in str(error)
            refused += 1
    assert refused > 10


@quiet
@pytest.mark.parametrize(
    ("format", "place"), [("formant", "line"), ("csv", "line"), ("frm", "line"), ("ssff", "byte")]
)
def test_a_file_cut_short_names_the_place(tmp_path, format, place):
    path = tmp_path / "cut"
    tvqcp.write(track_for(format, 3), path, format=format)
    path.write_bytes(path.read_bytes()[:-41])
    with pytest.raises(tvqcp.TvqcpError, match=rf"{place} \d+"):
        tvqcp.read(path)


@pytest.mark.parametrize(
    "content",
    [
        b"ooBinaryFile\x09Formant 2" + struct.pack(">ddiddh", 0, 1, 2**31 - 1, 0.01, 0, 5),
        b'File type = "ooTextFile"\nObject class = "Formant 2"\n0 1 2000000000 0.01 0 5\n',
        struct.pack(">iihh", 2**31 - 1, 10000, 32, 9) + bytes(64),
    ],
)
def test_a_header_that_claims_too_much_is_refused_without_allocating(tmp_path, content):
    (tmp_path / "liar").write_bytes(content)
    read = tvqcp.read
    tracemalloc.start()
    with pytest.raises(tvqcp.TvqcpError, match="claims"):
        read(tmp_path / "liar")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


def test_another_grid_is_resampled_but_never_across_a_gap_and_losses_are_told(tmp_path):
    track = random_track(0, start=0.103, step=0.00625, n_formants=5)
    with collected_notices() as notices:
        tvqcp.write(track, tmp_path / "a.fb")
        back = tvqcp.read(tmp_path / "a.fb")
    inside = back.times >= track.times[0]
    np.testing.assert_allclose(
        back.frequencies[:, inside], track.at(back.times[inside])[:4], atol=0.001
    )
    assert (
        np.isnan(back.frequencies[:, ~inside]).all() and np.isnan(back.frequencies[0, inside]).any()
    )
    for told in ("resampled", "above F4", "confidence", "--time-step"):
        assert told in " ".join(notice.text for notice in notices)


def test_a_file_with_no_times_takes_the_users(tmp_path):
    (tmp_path / "a.frm").write_text("500 1500 60 90\n510 1490 60 90\n")
    assert tvqcp.read(tmp_path / "a.frm", start=1, time_step=0.5).times.tolist() == [1, 1.5]


def test_npz_keeps_everything_without_pickle(tmp_path):
    track = tvqcp.track(speech().sound, bridge=0.05, weighting="ame")
    tvqcp.write(track, tmp_path / "a.npz")
    back = tvqcp.read(tmp_path / "a.npz")
    np.testing.assert_equal(vars(back), vars(track))
    with np.load(tmp_path / "a.npz", allow_pickle=False) as archive:
        arrays = dict(archive)
    np.savez(tmp_path / "later.npz", **arrays | {"format_version": 3})
    with pytest.raises(tvqcp.TvqcpError, match="upgrade"):
        tvqcp.read(tmp_path / "later.npz")


@pytest.mark.parametrize("name", ["version_1.npz", "version_1.csv", "version_2.npz"])
def test_files_of_every_format_version_still_open(name):
    """These files are never written again: they stand for what users have on their disks."""
    track = tvqcp.read(Path(__file__).with_name(name))
    np.testing.assert_equal(track.frequencies, [[500, np.nan, 520], [1500, np.nan, 1480]])
    assert (track.times.tolist(), track.voiced.tolist()) == ([1, 1.01, 1.02], [True, False, False])
    assert (track.bandwidths[1, 0], track.confidence[2], track.ceiling[0], track.f0[0]) == (
        90,
        0.25,
        5300,
        120,
    )


def test_an_unknown_target_or_source_says_what_to_do(tmp_path):
    with pytest.raises(tvqcp.TvqcpError, match="--to"):
        tvqcp.write(random_track(0), tmp_path / "a.doc")
    zipfile.ZipFile(tmp_path / "a.zip", "w").close()
    with pytest.raises(tvqcp.TvqcpError, match="--from"):
        tvqcp.read(tmp_path / "a.zip")
