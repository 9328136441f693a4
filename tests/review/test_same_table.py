"""However a table was measured, reviewing it and measuring again give the same."""

import random
from contextlib import suppress

import pandas
import pytest

import tvqcp_praat as tvqcp
from tvqcp_praat.review.session import Session
from tvqcp_praat.vowels.table_files import read_vowel_table

WAYS = ["", "--points=0.2,0.5,0.8", "--points=steady", "--bins=3", "--dct=3", "--full-track"]


def same_table(first, second):
    pandas.testing.assert_frame_equal(first, second, check_dtype=False, rtol=1e-6, atol=1e-6)


def random_request(draw, span):
    start, end = span
    shortened = {"start": start, "end": start + 0.03}
    moved = {"start": start + draw.uniform(-0.03, 0.03), "end": end + draw.uniform(-0.03, 0.03)}
    requests = [
        *({"action": action} for action in ("accept", "exclude", "clear")),
        {"action": "pick", "reading": 0},
        {"action": "move", "formant": 1, "handle": 0, "hertz": draw.randrange(300, 700)},
        {"action": "blank", "formant": draw.choice([2, 3]), "blank": draw.random() < 0.7},
        {"action": "label", "label": draw.choice(["IY0", "EH2"])},
        {"action": "note", "note": draw.choice(["=creak", ""])},
        *({"action": "bound", **span} for span in (shortened, moved)),
    ]
    return draw.choice(requests)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("way", WAYS)
def test_reviewing_and_measuring_again_give_the_same_table(review, cli, way, seed):
    draw = random.Random(f"{way} {seed}")
    options = [way, "--min-duration=0.05" * seed, "--bark" * draw.randrange(2)]
    options += ["--wide"] * ("full" not in way and draw.random() < 0.5)
    command = *review.MEASURE, *filter(None, options), "-o", review.table
    assert cli(*command).status == 0
    measured = read_vowel_table(review.table)
    for _ in range(2):
        session = Session(review.table)
        for number in draw.choices(range(4), k=9):
            with suppress(tvqcp.TvqcpError):
                session.decide(number, random_request(draw, session.current(number)["span"]))
        session.close()
        assert not session.trouble
        reviewed = read_vowel_table(review.table)
        assert cli(*command).status == 0
        same_table(reviewed, read_vowel_table(review.table))

    session = Session(review.table)
    assert session.table.count == 12
    for number in range(4):
        session.decide(number, {"action": "clear"})
    session.close()
    same_table(read_vowel_table(review.table), measured)


def test_a_moved_vowel_keeps_its_first_values_and_opens_without_its_recording(review):
    first = review.rows()["F1"][0]
    session = Session(review.table)
    start, end = session.current(0)["span"]
    session.decide(0, {"action": "bound", "start": start, "end": (start + end) / 2})
    session.close()
    assert review.rows()["F1_measured"][0] == first != review.rows()["F1"][0]
    (review.folder / "sounds").rename(review.folder / "elsewhere")
    session = Session(review.table)
    session.decide(0, {"action": "clear"})
    session.close()
    assert review.rows()[["F1", "end"]].values[0].tolist() == [first, end]


def test_a_move_that_the_settings_file_lacks_is_taken_back_from_the_recording(review):
    measured, settings = read_vowel_table(review.table), review.folder / "v.settings.json"
    before = settings.read_bytes()
    session = Session(review.table)
    start, end = session.current(0)["span"]
    session.decide(0, {"action": "bound", "start": start + 0.04, "end": end})
    session.close()
    settings.write_bytes(before)
    session = Session(review.table)
    session.decide(0, {"action": "clear"})
    session.close()
    same_table(read_vowel_table(review.table), measured)
