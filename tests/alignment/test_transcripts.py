"""Transcripts as people have them."""

import codecs
import math

import numpy as np
import pytest
from support import grid_file, tier

from tvqcp_praat import TvqcpError
from tvqcp_praat.alignment.lexicon import Lexicon, dictionary_content, read_dictionary
from tvqcp_praat.alignment.phones import split_ipa
from tvqcp_praat.alignment.stretches import in_order, together, with_margins
from tvqcp_praat.alignment.transcripts import read_transcript
from tvqcp_praat.alignment.utterances import Utterance
from tvqcp_praat.alignment.words import words_of
from tvqcp_praat.audio.recordings import open_audio

TURNS = [("Well, 2 cats & I", 0.5, 2.25, "Ann Lee"), ("Yes", 61.0, 62.0, "Bo")]
FILES = {
    "zoom.vtt": "WEBVTT\n\n1\n00:00:00.500 --> 00:00:02.250\nAnn Lee: Well, 2 cats & I\n\n"
    "2\n00:01:01.000 --> 00:01:02.000\nBo: Yes\n",
    "teams.vtt": "WEBVTT\n\nNOTE made today\n\n7f-1/9-0\n00:00:00.500 --> 00:00:02.250\n"
    "<v Ann Lee>Well, 2 cats\n&amp; I</v>\n\n7f-1/10-0\n"
    "0:1:1.0 --> 0:1:2.0 align:start\n<v Bo>Yes</v>",
    "whisperx.srt": "1\n00:00:00,500 --> 00:00:02,250\n[Ann Lee]: <i>Well,</i> 2 cats & I\n"
    "2\n00:01:01,000 --> 00:01:02,000\n[Bo]: Yes\n\n",
    "fave.txt": 'Speaker\tName\tStart\tEnd\tText\nAL\tAnn Lee\t0,5\t2,25\t"Well, 2 cats & I"\n\n'
    "2\tBo\t61\t62\tYes\n",
}


def read(path, tier=None):
    return read_transcript(path, open_audio(np.zeros(99), 16000), tier, False)


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_timed_transcripts_give_each_speakers_utterances(tmp_path, name, encoding):
    (tmp_path / name).write_bytes(codecs.encode(FILES[name].replace("\n", "\r\n"), encoding))
    assert read(tmp_path / name) == TURNS


def test_whispers_own_files_have_no_speakers(tmp_path):
    (tmp_path / "a.vtt").write_text("WEBVTT\n\n00:00.500 --> 00:02.000\n So I said: no\n")
    (tmp_path / "a.tsv").write_text("start\tend\ttext\n500\t2000\tSo I said: no\n")
    assert read(tmp_path / "a.vtt") == read(tmp_path / "a.tsv") == [("So I said: no", 0.5, 2, "")]


def test_plain_text_may_name_its_speakers(tmp_path):
    (tmp_path / "a.txt").write_text("Ann: one\ntwo\n\nBo: three\n")
    found = [(one.speaker, one.text, math.isnan(one.start)) for one in read(tmp_path / "a.txt")]
    assert found == [("Ann", "one", True), ("Ann", "two", True), ("Bo", "three", True)]


def test_tiers_of_notes_and_translations_are_not_speech(tmp_path):
    names = "Ann", "notes", "Bo - translation", "Bo - utterances", "Bo - words"
    path = grid_file(tmp_path / "a.TextGrid", *(tier(name, (0, 1, name)) for name in names))
    assert [(one.speaker, one.text) for one in read(path)] == [("Ann", "Ann"), ("Bo", names[3])]
    assert [one.text for one in read(path, "notes")] == ["notes"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.srt", "1\n00:00:02,0 --> 00:00:01,0\nno\n", "line 2"),
        ("a.srt", "only words", "no times"),
        ("a.txt", "A\tAnn\t0\t1\tyes\nA\tAnn\tl\t2\tno\n", "line 2"),
        ("a.docx", "PK\x03\x04", "plain text"),
    ],
)
def test_a_damaged_transcript_is_named(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    with pytest.raises(TvqcpError, match=f"{name}: .*{cause}"):
        read(tmp_path / name)


def test_punctuation_and_notes_are_no_words():
    text = "“I’d—[laughs] {NS} th- ((think)) so,” (coughs) she said... $3.50, well-known <um>?"
    expected = ["I'd", "th-", "think", "so", "she", "said", "$3.50", "well-known"]
    assert words_of(text, False) == expected
    assert words_of("[pa.ta] [ki] [laughs]", True) == ["pa.ta", "ki"]


@pytest.mark.parametrize(
    ("word", "phones"),
    [("ˈt͡ʃʰaːn˥˩", "t͡ʃʰ ˈaː˥˩ n"), ("ᵐbɛ̃́.k'u55", "ᵐb ɛ̃́ k' u55"), ("hai̯m̩²¹", "h ai̯ m̩²¹")],
)
def test_a_transcription_keeps_its_marks(word, phones):
    assert split_ipa(word) == tuple(phones.split())


@pytest.mark.parametrize(
    ("language", "word", "phones"),
    [
        ("en", "Cats", "K AE1 T S"),
        ("en", "42", "F AO1 R T IY0 T UW1"),
        ("en", "zorble", "Z AO1 R B AH0 L"),
        ("en", "sta-", "spn"),
        ("German", "der", "d ɛ ʁ"),
        ("fi", "hyvää", "h y v æː"),
        ("ru", "мы", "m ɨ"),
        ("pl", "w", "v"),
        ("ja", "日本", "spn"),
    ],
)
def test_words_become_phones(language, word, phones):
    assert tuple(phones.split()) in Lexicon(language, {}).pronunciations(word)


def test_a_dictionary_wins_and_guesses_can_be_passed_back(tmp_path):
    (tmp_path / "a.dict").write_text("CATS\t0.99\t0.1\t1.0\t1.0\tK AA1 T S\n")
    lexicon = Lexicon("en", read_dictionary(tmp_path / "a.dict"))
    assert lexicon.pronunciations("cats") == [("K", "AA1", "T", "S")]
    lexicon.pronunciations("1867"), lexicon.pronunciations("Zorble")
    (tmp_path / "b.txt").write_bytes(dictionary_content(lexicon.guessed))
    assert read_dictionary(tmp_path / "b.txt") == lexicon.guessed and len(lexicon.guessed) == 2


@pytest.mark.parametrize("seed", range(20))
def test_stretches_keep_every_word_and_never_overlap(seed):
    random = np.random.default_rng(seed)
    starts = np.sort(random.uniform(0, 60, 30))
    said = [Utterance("a " * random.integers(1, 3), t, t + random.uniform(0, 5)) for t in starts]
    found = [one for group in together(with_margins(in_order(said))) for one in group]
    assert sum(one.text.count("a") for one in found) == sum(one.text.count("a") for one in said)
    assert (np.diff(np.ravel([one[1:3] for one in found])) > -1e-9).all()
