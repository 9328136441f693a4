import unicodedata

import pytest
from support import flat_track, grid_file, tier, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.speakers.lists import Entry
from tvqcp_praat.speakers.precedence import Origin, speakers_of

TOLD = {"is_told": True}
SAME = {"same_tiers_everywhere": True}


@pytest.mark.parametrize(
    ("known", "named", "speakers"),
    [
        ({}, ["Ann"], ["Ann"]),
        (TOLD, ["Ann"], ["s01"]),
        (SAME, ["labels"], ["s01"]),
        ({}, ["Speaker 1"], ["s01/Speaker 1"]),
        (TOLD, ["Ann", "Interviewer"], ["Ann", "s01/Interviewer"]),
        (SAME, ["main", "other"], ["s01/main", "s01/other"]),
        (TOLD | {"entries": [Entry("", "Zoë", None, {})]}, ["Ann"], ["Zoë"]),
        ({"entries": [Entry("b", "Bo", 2, {})]}, ["A", "B"], ["s01/A", "Bo"]),
    ],
)
def test_the_order_of_precedence(known, named, speakers):
    origin = Origin("s01_list", "s01", in_corpus=True, **known)
    found = speakers_of(origin, [(f"{name} - phones", name) for name in named])
    assert [speaker.name for speaker in found] == speakers


def corpus(folder, names, tier_name="phones"):
    for name in names:
        wav(folder / f"{name}.wav")
        grid_file(folder / f"{name}.TextGrid", tier(tier_name, (0.2, 0.4, "a")))
    return folder


@pytest.mark.parametrize("options", [{}, {"speaker_pattern": "^s[0-9]+"}, {"names": "{speaker}_*"}])
def test_a_name_that_is_the_same_in_every_file_is_no_speaker(tmp_path, options):
    folder = corpus(tmp_path, ["s01_a", "s01_b", "s02_a"], "labels - phones")
    table = tvqcp.measure_folder(folder, jobs=1, **options)
    assert table["speaker"].tolist() == ["s01", "s01", "s02"]


@pytest.mark.parametrize("pattern", [None, "^[^_]+", r"^(\w+)_"])
def test_a_name_with_decomposed_accents_is_the_same_speaker(tmp_path, pattern):
    names = [unicodedata.normalize(form, f"élève1_{form}") for form in ("NFD", "NFC")]
    table = tvqcp.measure_folder(corpus(tmp_path, names), speaker_pattern=pattern, jobs=1)
    assert table["speaker"].tolist() == ["élève1"] * 2


@pytest.mark.parametrize(
    ("phones", "words", "options"),
    [("ph", "wd", {}), ("laut", "lex", {"tier": "laut@.*", "word_tier": "lex@.*"})],
)
def test_what_follows_an_at_sign_is_the_speaker(tmp_path, phones, words, options):
    tiers = [tier(f"{phones}@{name}", (0.2, 0.4, "a")) for name in "AB"]
    tiers += [tier(f"{words}@A", (0, 1, "mhm")), tier(f"{words}@B", (0.1, 0.5, "pa"))]
    table = tvqcp.measure(flat_track(), grid_file(tmp_path / "a.TextGrid", *tiers), **options)
    assert table[["speaker", "word"]].values.tolist() == [["A", "mhm"], ["B", "pa"]]
