import numpy as np

import tvqcp_praat as tvqcp


def test_its_frames_are_a_track_in_which_zero_is_missing(tmp_path):
    (tmp_path / "a.csv").write_text(
        "name;frameTime;F1frequency_sma3nz;F1bandwidth_sma3nz;F1amplitudeLogRelF0_sma3nz;"
        "F2frequency_sma3nz\n'a';0.00;6.1e+02;1.1e+03;-5;1.4e+03\n'a';0.01;0;0;-201;0\n"
    )
    track = tvqcp.read(tmp_path / "a.csv")
    np.testing.assert_equal(track.frequencies, [[610, np.nan], [1400, np.nan]])
    assert track.times.tolist() == [0, 0.01] and track.bandwidths[0, 0] == 1100
