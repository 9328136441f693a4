import numpy as np
import pandas
import pytest
from support import SHARED, needs_shared, wav

import tvqcp_praat as tvqcp
from benchmarks import finding, truth

VOWELS = {"i": (300, 2250, 2950), "a": (750, 1200, 2500), "u": (330, 900, 2300)}


def word(vowel, phonation="modal", f0=120, duration=0.3):
    """A murmur, the vowel from 0.3 s on, and a murmur again, between pauses."""
    murmur = tvqcp.synthesize([250, 1100, 2400], [50, 500, 600], f0=f0, duration=0.15).sound.values[
        0
    ]
    held = tvqcp.synthesize(
        [*VOWELS[vowel], 3500, 4500], f0=f0, phonation=phonation, duration=duration
    ).sound.values[0]
    joined = np.pad(np.concatenate([0.2 * murmur, held, 0.2 * murmur]), 2400)
    return joined + 2e-4 * np.random.default_rng(0).normal(size=len(joined))


@pytest.mark.parametrize("vowel", VOWELS)
@pytest.mark.parametrize(("phonation", "f0"), [("modal", 120), ("creaky", 55), ("breathy", 220)])
def test_the_vowel_is_found_in_one_piece_without_its_voiced_neighbours(vowel, phonation, f0):
    [row] = tvqcp.measure(word(vowel, phonation, f0), sr=16000, find="all").to_dict("records")
    assert (row["start"], row["end"]) == pytest.approx((0.3, 0.6), abs=0.025)


def test_a_series_of_held_vowels_gives_a_row_each():
    series = np.concatenate([word(vowel, duration=2) for vowel in VOWELS])
    table = tvqcp.measure(series, sr=16000, find="all", points="steady")
    assert table["F2"].tolist() == pytest.approx([2250, 1200, 900], abs=30)


def test_a_folder_without_labels_goes_to_a_table_to_grids_and_to_a_vowel_space(cli, tmp_path):
    for vowel in VOWELS:
        wav(tmp_path / "c" / f"Ann_{vowel}_1.wav", word(vowel))
    wav(tmp_path / "c" / "Ann_e_2.wav", 0.01 * np.random.default_rng(0).normal(size=8000))
    wav(tmp_path / "c" / "notes.wav")
    options = (
        "--find",
        "one",
        "--names",
        "{speaker}_{label}_{take}",
        "--save-grids",
        "grids",
        "-j",
        1,
    )
    result = cli("measure", "c", *options, "-o", "v.csv")
    assert result.status == 1 and "notes.wav: its name does not fit" in result.err
    table = pandas.read_csv("v.csv").set_index("label")
    assert table.loc["e", ["reason", "take", "doubtful"]].tolist() == [
        "no vowel was found",
        2,
        True,
    ]
    cli("measure", "c", "grids", "-o", "again.csv", "-j", 1)
    assert (
        pandas.read_csv("again.csv")[["interval", "F2"]].values.tolist()
        == table[["interval", "F2"]].dropna().values.tolist()
    )
    assert cli("summarize", "v.csv", "--space", "s.csv", "--plot", "c.png").status == 0
    assert pandas.read_csv("s.csv")["triangle_area"][0] == pytest.approx(288000, rel=0.08)


@needs_shared
@pytest.mark.filterwarnings("ignore::tvqcp_praat.TvqcpWarning")
def test_the_middles_of_real_words_are_found():
    offsets = [
        finding.offset_of_middle(one) for one in truth.load(SHARED / "data" / "hillenbrand")[::5]
    ]
    assert np.mean(np.abs(offsets) <= 0.025) >= 0.98


@pytest.mark.parametrize("order", [1, -1])
def test_a_diphthong_keeps_its_close_half(order):
    glide = np.array([[300, 300, 750, 750], [2250, 2250, 1250, 1250], [2950, 2950, 2500, 2500]])
    formants = np.vstack([glide[:, ::order], np.full((2, 4), [[3500], [4500]])])
    sound = np.pad(tvqcp.synthesize(formants, duration=0.4).sound.values[0], 3200)
    [row] = tvqcp.measure(sound, sr=16000, find="one").to_dict("records")
    assert (row["start"], row["end"]) == pytest.approx((0.2, 0.6), abs=0.025)
