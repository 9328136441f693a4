"""A label may choose among the peaks that are in the sound, and never moves one."""

import numpy as np
import pandas
import pytest
from scipy.signal import lfilter
from support import SHARED, grid_file, needs_shared, quiet, tier, wav

import tvqcp_praat as tvqcp
from benchmarks import truth
from tvqcp_praat.labels.label_files import read_labels
from tvqcp_praat.review.session import Session

pytestmark = quiet

FRONT, OPEN = (300, 2250, 2950), (740, 1200, 2500)
WITH_STRAY = (300, 2250, 2951)  # it gets a nasal pole and zero between F1 and F2
WAYS = [{}, {"points": [0.2, 0.8]}, {"points": "steady"}, {"bins": 3}, {"full_track": True}]


def resonance(hertz, width):
    pole = np.exp(np.pi * (2j * hertz - width) / 16000)
    return np.poly([pole, pole.conjugate()]).real / abs(1 - pole) ** 2


def recording(path, *vowels):
    """Each (label, formants) lasts 0.3 s, and one begins every 0.5 s."""
    random, pieces = np.random.default_rng(len(vowels)), []
    for _, formants in vowels:
        hertz = np.array([*formants, 3600, 4600]) * random.lognormal(0, 0.015)
        voice = tvqcp.synthesize(hertz, f0=[125, 110], duration=0.3).sound.values[0]
        if formants == WITH_STRAY:
            voice = lfilter(resonance(1440, 500), resonance(1260, 250), voice)
        pieces.append(np.pad(voice / 2, 1600))
    spans = [(n / 2 + 0.1, n / 2 + 0.4, label) for n, (label, _) in enumerate(vowels)]
    grid_file(path.with_suffix(".TextGrid"), tier("phones", *spans, end=len(vowels) / 2))
    return wav(path, np.concatenate(pieces) + random.normal(0, 1e-4, 8000 * len(vowels)))


@pytest.fixture
def talk(tmp_path):
    vowels = [("i", WITH_STRAY), *[("i", FRONT), ("a", OPEN)] * 4]
    return recording(tmp_path / "talk.wav", *vowels)


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_the_whole_course_takes_the_peak_that_fits_its_label(talk, way):
    first, second = (tvqcp.measure(talk, second_look=on, **way) for on in (False, True))
    is_own = second["interval"] == second["interval"][0]
    assert first["F2"][is_own].median() == pytest.approx(1250, abs=100)
    assert second["second_look"].equals(is_own) and not first["second_look"].any()
    own = second[is_own & (second["time"] > 0.13) & (second["time"] < 0.37)]
    np.testing.assert_allclose(own[["F1", "F2", "F3"]], [FRONT] * len(own), rtol=0.06)
    assert (own["B2"] < 200).all() and own["doubt"].str.contains("second look").all()
    assert second[~is_own]["F2"].equals(first[~is_own]["F2"])


def test_it_is_off_without_the_compensator_for_a_track_and_for_unnamed_vowels(talk):
    tables = (
        tvqcp.measure(talk, compensate=False),
        tvqcp.measure(tvqcp.track(talk), talk.with_suffix(".TextGrid")),
        tvqcp.measure(talk, find="all"),
    )
    assert not any(table["second_look"].any() for table in tables)


@pytest.mark.parametrize(
    ("usual", "unusual"),
    [
        ((330, 1750, 2350), (320, 820, 2300)),
        ((330, 2000, 2500), (300, 700, 2150)),
        (OPEN, (450, 1450, 2500)),
    ],
)
def test_two_unusual_tokens_among_ten_stay_put(tmp_path, usual, unusual):
    vowels = [("v", usual)] * 5 + [("v", unusual)] * 2 + [("v", usual)] * 5
    table = tvqcp.measure(recording(tmp_path / "a.wav", *vowels))
    assert not table["second_look"].any()
    np.testing.assert_allclose(table[["F1", "F2"]][5:7], [unusual[:2]] * 2, rtol=0.06)


@needs_shared
@pytest.mark.parametrize("talker", ["m01", "w01", "b01"])
def test_real_back_vowels_stay_put_under_the_label_of_front_ones(tmp_path, talker):
    words = [one for one in truth.load(SHARED / "data" / "hillenbrand") if talker in one.name]
    kinds = {one.facts["vowel"]: one for one in words}
    said = [kinds[name] for name in ["ih", "ei"] * 3 + ["uw", "oa"]]
    starts = np.cumsum([0, *(len(one.samples) / one.rate for one in said)])
    spans = [
        (at + one.times[0], at + one.times[-1], "v") for at, one in zip(starts, said, strict=False)
    ]
    sound = wav(tmp_path / "a.wav", np.concatenate([one.samples for one in said]), said[0].rate)
    grid_file(sound.with_suffix(".TextGrid"), tier("phones", *spans, end=starts[-1]))
    table = tvqcp.measure(sound)
    assert not table["second_look"].any() and table["F2"][6:].max() < table["F2"][:6].min() - 500


def test_a_folder_gives_the_same_with_any_workers_and_when_resumed(cli, tmp_path):
    recording(tmp_path / "c" / "ann" / "1.wav", ("i", WITH_STRAY), ("a", OPEN))
    recording(tmp_path / "c" / "ann" / "2.wav", *[("i", FRONT), ("a", OPEN)] * 4)
    contents = []
    for jobs, output in ((1, "a.csv"), (2, "b.csv"), (1, "b.csv")):
        assert "1 of 10 tokens took another" in cli("measure", "c", "-j", jobs, "-o", output).err
        contents.append((tmp_path / output).read_bytes())
    assert len(set(contents)) == 1
    assert cli("annotate", "c", "-o", "marked").status == 0
    tiers = {one.name: one.items for one in read_labels("marked/ann/1.TextGrid").tiers}
    assert " F2=22" in tiers["phones points"][0].text and "second look" in tiers["doubtful"][1].text


def test_the_first_reading_is_one_key_away_and_a_moved_vowel_keeps_its_peak(cli, talk, tmp_path):
    cli("measure", talk, "-o", "v.csv")
    for request, hertz in (
        ({"action": "bound", "start": 0.15, "end": 0.4}, 2250),
        ({"action": "pick", "reading": 0}, 1250),
    ):
        session = Session(tmp_path / "v.csv")
        session.decide(0, request)
        session.close()
        assert pandas.read_csv("v.csv")["F2"][0] == pytest.approx(hertz, abs=100)
        cli("measure", talk, "-o", "v.csv")
        assert pandas.read_csv("v.csv")["F2"][0] == pytest.approx(hertz, abs=100)
