import numpy as np
import soundfile
from support import samples, speech

import tvqcp_praat as tvqcp
from benchmarks import vtr


def test_a_copy_of_the_corpus_is_scored_on_its_test_sets_vowels(tmp_path, capsys):
    truth = speech().track
    times = np.arange(100) / 100
    known = tvqcp.Track(times, truth.at(times)[:4], np.full((4, 100), 80))
    for part, error in (("Test", 1.0), ("Train", 2.0)):
        folder = tmp_path / part / "dr1" / "mabc0"
        folder.mkdir(parents=True)
        soundfile.write(folder / "SX1.WAV", samples(), 16000, format="NIST")
        (folder / "sx1.phn").write_text("0 1600 h#\n1600 14400 iy\n14400 16000 h#\n")
        wrong = tvqcp.Track(times, error * known.frequencies, known.bandwidths)
        tvqcp.write(wrong, folder / "sx1.fb")
    vtr.run(tmp_path)
    printed = capsys.readouterr().out
    [row] = [line for line in printed.splitlines() if line.startswith("| vowels | TVQCP ")]
    scores = np.array(row.split("|")[3:9], float)
    assert "1 sentences of the test set" in printed
    assert (scores[:3] < 20).all() and (scores[3:] == 100).all()
