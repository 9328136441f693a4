"""Desktop Praat opens what we write, and we open what it writes."""

import numpy as np
import pytest
from support import (
    grid_file,
    needs_praat,
    praat_string,
    quiet,
    random_track,
    run_praat,
    same_values,
    tier,
)

import tvqcp_praat as tvqcp
from tvqcp_praat.formats import praat_pointprocess
from tvqcp_praat.labels.label_files import read_labels

pytestmark = [needs_praat, quiet]


def printed(tmp_path, path, script):
    result = run_praat(f"Read from file: {praat_string(path)}\n{script}", tmp_path / "home")
    assert result.returncode == 0, result.stderr
    return result.stdout


def numbers(text):
    return np.array(text.replace("--undefined--", "nan").split(), float)


@pytest.mark.parametrize("format", ["formant", "formant-short", "formant-binary"])
def test_praat_finds_our_values_in_a_formant(tmp_path, format):
    track = random_track(4, n_formants=3)
    tvqcp.write(track, tmp_path / "a", format=format)
    listing = printed(tmp_path, tmp_path / "a", 'List: "no", "yes", 9, "no", 3, "no", 6, "yes"')
    columns = numbers(listing.partition("\n")[2]).reshape(-1, 7).T
    np.testing.assert_allclose(columns[0], track.times, atol=1e-8)
    np.testing.assert_allclose(columns[1::2], track.frequencies, atol=1e-5)
    np.testing.assert_allclose(columns[2::2], track.bandwidths, atol=1e-5)


def test_praat_finds_our_values_in_a_formantgrid(tmp_path):
    track = random_track(4)
    tvqcp.write(track, tmp_path / "a.FormantGrid")
    time = track.times[1]
    script = (
        f'To Formant: 0.0001, 0.1\nf = Get value at time: 2, {time}, "hertz", "linear"\n'
        "writeInfo: f\n"
    )
    found = printed(tmp_path, tmp_path / "a.FormantGrid", f'Save as binary file: "b"\n{script}')
    assert float(found) == pytest.approx(track.frequencies[1, 1], abs=15)
    same_values(tvqcp.read(tmp_path / "b"), track)


def test_praat_finds_our_values_in_a_table(tmp_path):
    track = random_track(4)
    tvqcp.write(track, tmp_path / "a.Table")
    script = (
        'n = Get number of rows\nfor i to n\nf = Get value: i, "F2(Hz)"\nappendInfoLine: f\nendfor'
    )
    np.testing.assert_allclose(
        numbers(printed(tmp_path, tmp_path / "a.Table", script)), track.frequencies[1], atol=1e-3
    )


def test_praat_finds_our_instants(tmp_path):
    (tmp_path / "a").write_bytes(praat_pointprocess.write(np.array([1e-5, 0.25]), 0, 1))
    script = (
        'a = Get time from index: 1\nb = Get time from index: 2\nwriteInfo: a, " ", b\n'
        'Save as binary file: "b"'
    )
    assert numbers(printed(tmp_path, tmp_path / "a", script)).tolist() == [1e-5, 0.25]
    assert praat_pointprocess.read(tmp_path / "b").tolist() == [1e-5, 0.25]


@pytest.mark.parametrize("style", ["text", "short text", "chronological text", "binary"])
def test_a_textgrid_goes_through_praat_in_every_form(tmp_path, style):
    labels = ['say "hi"! = 3', "two\nlines", "æː e\u0301 😀"]
    spans = [(n / 4, (n + 1) / 4, label) for n, label in enumerate(labels)]
    points = tier("marks", (0.5, 0.5, "H*"))
    points.has_points = True
    path = grid_file(tmp_path / "a.TextGrid", tier("é", *spans), tier("é"), points)
    printed(tmp_path, path, f'Save as {style} file: "b.TextGrid"')
    back = read_labels(tmp_path / "b.TextGrid")
    assert back == read_labels(path) and [item.text for item in back.tiers[0].items] == [
        *labels,
        "",
    ]
