import numpy as np
import pytest
from support import grid_file, speech

import tvqcp_praat as tvqcp

TIMES = np.arange(100) / 100
FLAT = np.array([[500.0], [1500.0]]) * np.ones(100)
REFERENCE = tvqcp.Track(TIMES, FLAT)


def test_fee_fdr_and_missing_frames_by_hand():
    values = FLAT + [[10], [-20]]
    values[0, :10], values[1, :20], values[1, 20:25] = (
        700,
        1810,
        np.nan,
    )  # 40 % off; 310 Hz off; missing
    table = tvqcp.compare(tvqcp.Track(TIMES, values), REFERENCE)
    np.testing.assert_allclose(
        table["fee"], [(10 * 200 + 90 * 10) / 100, (20 * 310 + 75 * 20) / 95]
    )
    assert table[["fdr", "frames", "missing"]].values.tolist() == [[90, 100, 0], [75, 100, 5]]


def test_unvoiced_frames_count_only_on_request():
    track = tvqcp.Track(TIMES, FLAT + 100 * (TIMES >= 0.5), voiced=TIMES < 0.5)
    assert (
        tvqcp.compare(track, REFERENCE)["fee"].tolist()
        == tvqcp.compare(REFERENCE, track)["fee"].tolist()
        == [0, 0]
    )
    assert tvqcp.compare(track, REFERENCE, frames="all")["fee"].tolist() == [50, 50]


def test_scores_by_label(tmp_path):
    track = tvqcp.Track(TIMES, FLAT + 30 * (TIMES >= 0.4))
    table = tvqcp.compare(
        track, REFERENCE, grid=grid_file(tmp_path / "a.TextGrid"), labels="vowels"
    )
    assert table[["label", "fee", "frames"]].values.tolist()[::2] == [
        ["(all)", 20, 60],
        ["AA1", 0, 20],
        ["IY0", 30, 40],
    ]


def test_an_offset_reference_on_another_grid_is_found():
    times = np.arange(0, 1, 0.00625)
    reference = tvqcp.Track(times + 0.023, speech().track.at(times))
    table = tvqcp.compare(tvqcp.track(speech().sound), reference, shift="auto")
    assert table["shift"][0] == pytest.approx(0.023, abs=0.0011) and table["fee"][:3].max() < 10


def test_two_folders_are_paired_by_name(cli, tmp_path):
    for name, off in (("a", 10), ("b", 30), ("c", 999)):
        tvqcp.write(tvqcp.Track(TIMES, FLAT + off), tmp_path / "ours" / f"{name}.csv")
    for name in "AB":
        tvqcp.write(REFERENCE, tmp_path / "theirs" / f"{name}.fms")
    result = cli("compare", "ours", "theirs")
    assert result.out.splitlines()[:2] == [
        "formant,fee,fdr,frames,missing,shift",
        "F1,20,100,200,0,0",
    ]
    assert "c.csv: unpaired" in result.err


def test_tracks_that_never_meet_are_an_error():
    with pytest.raises(tvqcp.TvqcpError, match="share no frames"):
        tvqcp.compare(tvqcp.Track(TIMES + 50, FLAT), REFERENCE)
