"""The same scripts in a second version of Praat, which needs no desktop program."""

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call, run_file
from support import same_values

import tvqcp_praat as tvqcp
from tvqcp_praat.inputs import open_labels


@pytest.mark.filterwarnings("ignore:.*lacks them")
def test_the_scripts_run_and_equal_python(user):
    def run(script, objects, *arguments):
        return run_file(objects, str(user.plugin / f"{script}.praat"), *arguments)

    sound, grid = parselmouth.Sound(str(user.talk)), parselmouth.read(str(user.grid))
    track = tvqcp.track(sound)
    [formant] = run("to_formant", [sound], 0.01, 0, 4, True)
    same_values(tvqcp.from_formant(formant), track)
    [path] = run("to_formant_path", [sound], 0.01, 4, True)
    same_values(tvqcp.from_formant(path), track)
    [points] = run("to_closures", [sound])
    [own] = run("to_formant_from_closures", [sound, points], 0.01, 0, 4, True)
    same_values(tvqcp.from_formant(own), tvqcp.track(sound, closures=points))
    [table] = run("to_table", [sound, grid], "phones", "vowels", "points", "0.5", 3, False, "no", 0)
    assert float(call(table, "Get value", 2, "F1")) == pytest.approx(track.at([0.6])[0, 0])
    [tiers] = run("to_textgrid", [sound, grid], "phones", "vowels", "0.5", 0)
    assert open_labels(tiers).grid == open_labels(tvqcp.annotate(track, grid, labels="vowels")).grid
    [scores] = run("compare", [formant, own], "second", 0, False)
    assert float(call(scores, "Get value", 1, "fdr")) > 90
    run("save_track", [formant], str(user.work / "a.csv"), "by extension")
    [back] = run(
        "read_track", [], str(user.work / "a.csv"), "", "auto", "auto", "auto", "auto", "auto"
    )
    np.testing.assert_allclose(tvqcp.from_formant(back).frequencies, track.frequencies, atol=0.001)
    with pytest.raises(parselmouth.PraatError, match="Time step cannot be"):
        run("to_formant", [sound], 1e-9, 0, 4, True)
