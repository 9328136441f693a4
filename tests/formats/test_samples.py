"""Other tools' own files, against the values that those tools give."""

import csv
import re

import numpy as np
import pytest
from support import SAMPLES, damaged_copies, needs_shared, quiet

import tvqcp_praat as tvqcp
from tvqcp_praat.labels.label_files import read_labels

pytestmark = [needs_shared, quiet]


def expected(kind):
    if not SAMPLES.is_dir():
        return [None]
    with open(SAMPLES / "expected.tsv", encoding="utf-8") as stream:
        rows = csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["file"]) for row in rows if row["kind"] == kind]


@pytest.mark.parametrize("row", expected("track"))
def test_a_track_has_its_times_and_values(row):
    tracks = list(tvqcp.read_all(SAMPLES / row["file"]).values())
    track = tracks[0]
    if row["frames"]:
        restored = re.search(r"full grid has (\d+)", row["note"])
        assert len(track.times) == int(restored[1] if restored else row["frames"])
        assert track.times[0] == pytest.approx(float(row["first_time"]), abs=1e-6)
        assert track.time_step == pytest.approx(float(row["step"]), abs=1e-6)
        if restored:
            assert (~np.isnan(track.frequencies[0])).sum() == int(row["frames"])
    values = [float(row[name].replace("NA", "nan")) for name in ("F1", "F2", "F3")]
    np.testing.assert_allclose(
        track.at([float(row["probe_time"])])[:3, 0], values, rtol=0, atol=0.001
    )
    stacked = re.findall(r"/(\d+)/([\d.]+\d)", row["note"])
    assert len(tracks) == (len(stacked) or 1)
    for one, (count, first) in zip(tracks, stacked, strict=False):
        assert (len(one.times), one.times[0]) == pytest.approx(
            (int(count), float(first)), abs=1.1e-6
        )


@pytest.mark.parametrize("row", expected("refuse"))
def test_what_is_no_track_is_refused_by_name(row):
    with pytest.raises(
        tvqcp.TvqcpError, match=f"{row['file']}: .*(not a track; use|no time column)"
    ):
        tvqcp.read(SAMPLES / row["file"])


@pytest.mark.parametrize("row", expected("labels"))
def test_labels_have_their_times_and_text(row):
    tiers = read_labels(SAMPLES / row["file"]).tiers
    items = tiers[1 if row["file"].endswith("TextGrid") else 0].items
    assert len(items) == int(row["frames"])
    [found] = [item.text for item in items if item.start <= float(row["probe_time"]) < item.end]
    assert found == re.search("label at probe: ([^;]+)", row["note"])[1]


def test_a_table_with_no_times_is_read_once_they_are_given():
    track = tvqcp.read(SAMPLES / "praat_table_no_time.tsv", start=0.0253125, time_step=0.01)
    assert track.at([0.2953125])[0, 0] == pytest.approx(658.703)


@pytest.mark.parametrize("row", expected("track") + expected("labels"))
def test_a_damaged_sample_raises_only_our_error(tmp_path, row):
    read = tvqcp.read_all if row["kind"] == "track" else read_labels
    for content in damaged_copies((SAMPLES / row["file"]).read_bytes(), 8):
        (tmp_path / row["file"]).write_bytes(content)
        try:
            assert read(tmp_path / row["file"])
        except tvqcp.TvqcpError as error:
            assert row["file"] in str(error)
