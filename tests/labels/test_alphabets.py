from collections import Counter

import pytest
from support import flat_track, grid_file, tier

import tvqcp_praat as tvqcp
from tvqcp_praat.errors import collected_notices
from tvqcp_praat.labels.alphabets import corner_of, guess_alphabet, unplaced_among, vowels_among
from tvqcp_praat.labels.marks import marks_of, without_stress


@pytest.mark.parametrize(
    ("alphabet", "vowels", "others"),
    [
        ("arpabet", "AA1 ER0 IY2 UW OY1_E", "Y W R HH sp {NS}"),
        ("arpabet", "iy ax-h axr", "y h# el epi kcl"),
        ("arpabet", "iyF Tuw ay0 aeh ohr e @ *hr", "T D SH y"),
        ("ipa", "i aɪ aj ɔ̃ ˈɛː ɚ y ow a˥˩", "j w ɹ sil spn t͡ʃ n̩ pʰ"),
        ("ipa", r"i\:f \sw a\hs \ct\~^ \o/", r"\sh t \ng n\|v"),
        ("sampa", '{ @ @U 3: "a: aI OY 2: 9 6 e~ I\\ 1 @`', "tS N r\\ ? <p:> p_h n= J 4"),
        ("disc", "1 2 4 5 6 7 # $ { @ I", "p J _ N H S"),
        ("roman", "A I U E O AA", "K S SH CH N M KY"),
        ("ipa", "ı ә а α ы ω", "t ж θ ɬ"),
        ("pinyin", "iang3 uo4 v3 üe4 ii4 ǎo er2 ong1", "zh y w q x sil"),
    ],
)
def test_each_alphabet_is_recognised_and_gives_its_vowels(alphabet, vowels, others):
    labels = vowels.split() + others.split()
    assert guess_alphabet(Counter(labels)) == (alphabet, [])
    assert (
        vowels_among(labels, alphabet) == set(vowels.split())
        and unplaced_among(labels, alphabet) == []
    )


def test_one_stray_label_changes_nothing_and_is_named():
    counts = Counter({"i": 30, "u": 20, "y": 25, "t": 40, "uh": 1})
    assert guess_alphabet(counts)[0] == "ipa" and vowels_among(counts, "ipa") == {"i", "u", "y"}
    assert unplaced_among(counts, "ipa") == ["uh"]


def test_corners():
    named = {
        "arpabet": "IY1 AE2 AA0 uw",
        "ipa": r"ˈiː \ae ɑ u",
        "sampa": "i: { A: u:",
        "disc": "i { # u",
    }
    for alphabet, labels in named.items():
        assert [
            corner_of(marks_of([label])[label].base, alphabet) for label in labels.split()
        ] == list("iæɑu")
    assert [corner_of(base, "ipa") for base in ("ɪ", "ĩ", "ai")] == [None] * 3


def test_a_label_that_is_not_known_to_be_a_consonant_is_named():
    assert unplaced_among(["t", "あ", "[a]", "[noise]", "ɓ"], "ipa") == ["[a]", "あ"]


@pytest.mark.parametrize(
    ("labels", "split"),
    [
        ('AA2 AH0 ˈa "E %E a ay0', "AA:2 AH0:0 a:1 E:1 E:2 a: ay0:"),
        ("iy1 ao2 er0 ah0", "iy:1 ao:2 er:0 ah0:0"),
        ("ao1 er2 iang1", "ao1: er2: iang1:"),
        ("aa1 ow1 aa3", "aa1: ow1: aa3:"),
    ],
)
def test_stress_is_read_in_either_case_but_a_tone_is_none(labels, split):
    found, vowels = marks_of(labels.split()), without_stress(labels.split())
    assert [f"{vowels[label]}:{found[label].stress}" for label in labels.split()] == split.split()


@pytest.mark.parametrize(
    ("labels", "alphabet", "parts"),
    [
        ("i⁵⁵ aː²¹⁴ a˨ˀ˥ ɛ̃́ ǎ ā", None, "i/// a/ː// a/// ɛ̃/// a/// a///"),
        ("ā ē", None, "ā/// ē///"),
        ("i55 a3 aa6", None, "i/// a/// aa///"),
        ("a6 i:6 2: 9 '@", None, "a6/// i:6/// 2/:// 9/// @//1/"),
        ("i1 @0 11 u:2", None, "i//1/ @//0/ 1//1/ u/:/2/"),
        ("i1 a2", "disc", "i//1/ a//2/"),
        ("IY1_B AH0_S", None, "IY//1/ AH//0/"),
    ],
)
def test_a_label_is_a_base_with_length_stress_and_tone(labels, alphabet, parts):
    found = marks_of(labels.split(), alphabet)
    assert ["/".join(found[label][:3]) + "/" for label in labels.split()] == parts.split()


@pytest.mark.parametrize(
    ("labels", "alphabet", "vowels", "stress"),
    [
        ("m i⁵⁵ t ɛ³⁵ s z̩˥˩ ʂ ʐ̩˧˥ n̩", None, "i⁵⁵ ɛ³⁵ z̩˥˩ ʐ̩˧˥", "    "),
        ("b i1 t @0 S a0 u0", None, "i1 @0 a0 u0", "1 0 0 0"),
        ("b i1 t @0 S a0 u0", "disc", "i1 @0 a0 u0", "1 0 0 0"),
        ("b i1 t @0 S a0 u0", "sampa", "i1 @0 a0 u0", "1 0 0 0"),
    ],
)
def test_marked_vowels_are_vowels_in_any_alphabet(tmp_path, labels, alphabet, vowels, stress):
    spans = [(n / 10, n / 10 + 0.1, label) for n, label in enumerate(labels.split())]
    grid = grid_file(tmp_path / "a.TextGrid", tier("phones", *spans))
    table = tvqcp.measure(flat_track(), grid, labels="vowels", alphabet=alphabet)
    assert table["label"].tolist() == vowels.split()
    assert " ".join(table["stress"]).split() == stress.split()


@pytest.mark.parametrize(
    ("phones", "vowels"),
    [
        ("y a m a y u k i w a ky u", "a a u i a u"),
        ("Y A M A Y U K I W A SH I", "A A U I A I"),
        ("k y l ä s y k s y t y ö", "y ä y y y ö"),
        ("k w m b w r d w r a", "w w w a"),
        ("i y u", "i y u"),
    ],
)
def test_y_and_w_are_judged_by_where_they_stand(tmp_path, phones, vowels):
    spans = [(n / 15, (n + 1) / 15, label) for n, label in enumerate(phones.split())]
    grid = grid_file(tmp_path / "a.TextGrid", tier("phones", *spans))
    with collected_notices() as notices:
        table = tvqcp.measure(flat_track(), grid, labels="vowels")
    assert table["label"].tolist() == vowels.split()
    assert any("was taken as a" in notice.text for notice in notices)
