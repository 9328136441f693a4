import numpy as np
import parselmouth
import textgrid
from parselmouth.praat import call
from support import (
    SHARED,
    grid_file,
    needs_praat,
    needs_shared,
    praat_string,
    run_praat,
    samples,
    tier,
)

import tvqcp_praat as tvqcp
from tvqcp_praat.inputs import open_labels

TIMES = np.arange(101) / 100
TRACK = tvqcp.Track(
    TIMES,
    [400 + 300 * TIMES, 2000 - 500 * TIMES, 2500 + 0 * TIMES],
    voiced=TIMES < 0.595,
    confidence=np.where((TIMES > 0.485) & (TIMES < 0.545), 0.1, 0.9),
)


def labelled(one):
    return [item for item in one.items if item.text]


def test_tiers_are_added_below_the_users_own(tmp_path):
    odd = tier("phones", (0.1, 0.3, 'say "é"\nnow'))
    path = grid_file(tmp_path / "a.TextGrid", odd, tier("phones", (0.4, 0.8, "a")))
    own = parselmouth.read(str(path))
    result = tvqcp.annotate(TRACK, own, tier=2, points=[0.25, 0.5])
    assert isinstance(result, parselmouth.TextGrid) and call(own, "Get number of tiers") == 2
    *kept, points, values, voicing, doubtful = open_labels(result).grid.tiers
    assert kept == open_labels(path).grid.tiers
    assert [item.text for item in points.items] == [
        "F1=550 F2=1750 F3=2500",
        "F1=580 F2=1700 F3=2500",
    ]
    assert labelled(values)[0][:2] == (0.4, 0.8) and labelled(values)[0].text.startswith("F1=580")
    assert (labelled(voicing), labelled(doubtful)) == (
        [(0, 0.595, "voiced")],
        [(0.4, 0.8, "F1, F2, F3 low confidence")],
    )


def test_the_textgrid_packages_object_comes_back_as_one(tmp_path):
    result = tvqcp.annotate(
        TRACK, textgrid.TextGrid.fromFile(grid_file(tmp_path / "a.TextGrid")), labels="vowels"
    )
    assert result.getNames() == [
        "words",
        "phones",
        "phones points",
        "phones formants",
        "voicing",
        "doubtful",
    ]
    result.write(tmp_path / "b.TextGrid")
    assert call(parselmouth.read(str(tmp_path / "b.TextGrid")), "Get number of points", 3) == 2


def test_with_no_textgrid_the_voiced_stretches_are_measured():
    grid = open_labels(tvqcp.annotate(np.pad(samples(), 8000), sr=16000)).grid
    [point] = grid.tiers[0].items
    assert grid.end == 2 and abs(point.start - 1) < 0.03


@needs_shared
@needs_praat
def test_praat_opens_the_annotated_interview(cli, tmp_path):
    talk = SHARED / "data" / "interview" / "KY25A_1"
    arguments = (
        talk.with_suffix(".wav"),
        talk.with_suffix(".TextGrid"),
        "--labels",
        "vowels",
        "-o",
        "a.TextGrid",
    )
    assert cli("annotate", *arguments).status == 0
    script = "a = Get number of points: 5\nb = Get number of points: 7\nwriteInfo: a + b"
    result = run_praat(
        f"Read from file: {praat_string(tmp_path / 'a.TextGrid')}\n{script}", tmp_path / "home"
    )
    assert result.stdout.strip() == "76"
