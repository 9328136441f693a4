"""Other aligners' and editors' files are read as they are."""

import pytest
from support import grid_file, tier, wav

import tvqcp_praat as tvqcp

PHONES = (0, 0.1, "#"), (0.1, 0.2, "p"), (0.2, 0.5, "a"), (0.5, 0.6, "#"), (0.6, 0.9, "i")


@pytest.mark.parametrize(
    ("phones", "words", "others", "speaker"),
    [
        ("ann/phon", "ann/word", ["ann"], "ann"),
        ("sentence/phon", "sentence/word", ["sentence"], "talk"),
        ("PhonAlign", "TokensAlign", ["Phones", "Tokens", "PronTokAlign"], "talk"),
    ],
)
def test_praats_and_sppass_tiers_are_phones_and_words(tmp_path, phones, words, others, speaker):
    tiers = [tier(name, (0, 1, "p.a|p.a.z")) for name in others]
    tiers += [tier(phones, *PHONES), tier(words, (0.1, 0.5, "pas"), (0.6, 0.9, "y"))]
    grid_file(tmp_path / "talk.TextGrid", *tiers)
    table = tvqcp.measure(wav(tmp_path / "talk.wav"), labels="vowels")
    assert table[["label", "word", "speaker"]].values.tolist() == [
        ["a", "pas", speaker],
        ["i", "y", speaker],
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "talk.ctm",
            ";; made\nother 1 0 1 UW_S\ntalk 1 0.20 0.30 AA1_B 0.9\ntalk 1 0.60 0.30 IY0_E\n",
        ),
        ("talk.txt", "0,200000\t0,500000\ta\n\\\t100.0\t900.5\n0,6\t0,9\ti\n"),
    ],
)
def test_kaldis_and_audacitys_labels_pair_with_their_recording(tmp_path, name, content):
    wav(tmp_path / "talk.wav").with_name(name).write_text(content)
    table = tvqcp.measure_folder(tmp_path, labels="vowels", jobs=1)
    assert table[["start", "end"]].values.tolist() == [[0.2, 0.5], [0.6, 0.9]]
