import pytest
from support import tier

from tvqcp_praat import TvqcpError
from tvqcp_praat.labels.textgrid import Grid
from tvqcp_praat.labels.tiers import choose_tiers
from tvqcp_praat.labels.tokens import find_tokens

GRID = Grid(
    0,
    1,
    [
        tier("Ann - words", (0, 0.5, "café")),
        tier(
            "Ann - phones", (0, 0.1, "k"), (0.1, 0.2, "a"), (0.2, 0.3, "f"), (0.3, 0.5, "e\u0301")
        ),
        tier("Bo - word", (0, 0.4, "sp"), (0.4, 0.9, "oh")),
        tier("Bo - phone", (0, 0.4, "sp"), (0.4, 0.9, "OW1")),
        tier("notes"),
        tier("notes"),
    ],
)


@pytest.mark.parametrize(
    ("choice", "indices"),
    [
        (None, [1, 3]),
        ("phones", [1, 3]),
        ("words", [0, 2]),
        ("Ann.*", [0, 1]),
        (6, [5]),
        ("2", [1]),
        ([1, "Bo - word"], [0, 2]),
    ],
)
def test_tiers_are_chosen_by_kind_name_pattern_or_number(choice, indices):
    assert choose_tiers(GRID, choice) == indices


@pytest.mark.parametrize(
    ("choice", "labels", "message"),
    [
        ("syllables", None, "the tiers are 1 'Ann - words', 2"),
        (9, None, "the tiers are"),
        ("notes", None, "tiers 5 and 6"),
        (5, None, "it has no labels"),
        (2, "IY1", "its labels are 'a' 'f' 'k' 'é'"),
        (2, "*", "not a regular expression"),
    ],
)
def test_a_choice_that_finds_nothing_says_what_exists(choice, labels, message):
    with pytest.raises(TvqcpError, match=message):
        find_tokens(GRID, choice, labels)


def test_a_token_knows_its_speaker_word_neighbours_and_overlap():
    found = [
        (t.speaker, t.label, t.word, t.previous, t.next, bool(t.overlapping))
        for t in find_tokens(GRID, None, "vowels")
    ]
    assert found == [
        ("Ann", "a", "café", "k", "f", False),
        ("Ann", "é", "café", "f", "", True),
        ("Bo", "OW1", "oh", "sp", "", True),
    ]


@pytest.mark.parametrize("pattern", ["\u00e9", "e\u0301", "e.?"])
def test_either_unicode_form_matches(pattern):
    assert [token.interval for token in find_tokens(GRID, 2, pattern)] == [4]


@pytest.mark.parametrize(
    ("phones", "words", "others", "speaker"),
    [
        ("Zoë Ó - phone", "Zoë Ó - word", [], "Zoë Ó"),
        ("segment - Jo", "word - Jo", ["transcript - Jo"], "Jo"),
        ("phones@Jo", "words@Jo", ["gloss@Jo"], "Jo"),
        ("Jo_phones", "Jo_words", [], "Jo"),
        ("MAU", "ORT-MAU", ["KAN-MAU"], ""),
        ("Phonetic", "Text", ["Word", "Phoneme"], ""),
        ("phones", "words", ["auto_phones", "phones points"], ""),
    ],
)
def test_each_tools_names_give_the_speaker_and_the_word(phones, words, others, speaker):
    tiers = [
        *(tier(name, (0, 1, "o")) for name in others),
        tier(words, (0, 1, "hat")),
        tier(phones, (0.2, 0.4, "a")),
    ]
    [token] = find_tokens(Grid(0, 1, tiers), None, "vowels")
    assert (token.speaker, token.word, token.overlapping) == (speaker, "hat", set())


def test_extra_tiers_and_neighbouring_words_belong_to_the_speaker():
    words = tier(
        "A - words", (0, 0.2, "one"), (0.2, 0.3, "sp"), (0.3, 0.6, "two"), (0.7, 1, "three")
    )
    styles = (
        tier("B - style", (0, 1, "casual")),
        tier("A - style", (0, 1, "read")),
        tier("task", (0, 1, "map")),
    )
    grid = Grid(0, 1, [words, tier("A - phones", (0.4, 0.5, "UW1")), tier("B - phones"), *styles])
    [token] = find_tokens(grid, None, "vowels", extra_tiers=["style", "task"])
    assert (token.previous_word, token.next_word, token.extras) == (
        "one",
        "three",
        {"style": "read", "task": "map"},
    )
