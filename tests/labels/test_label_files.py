import pytest

from tvqcp_praat import TvqcpError
from tvqcp_praat.labels.label_files import read_labels


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.lab", "0.0 0.25 sil\r\n0.25 0.5 æ\r\n"),
        ("a.lab", "0 2500000 sil -3.2\n2500000 5000000 æ -1.5 had\n"),
        ("a.lab", "signal a\n#\n0.25 121 sil\n0.5 121 æ\n"),
        ("A.PHN", "0 2000 sil\n\n2000 4000 æ"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_kind_of_label_file_gives_seconds(tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert read_labels(tmp_path / name, sr=8000).tiers[0].items == [
        (0, 0.25, "sil"),
        (0.25, 0.5, "æ"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("the cat sat", "transcript"),
        ("0 2000 a\n", "too small"),
        ("0.1 0.2 a\n0.4 0.3 b\n", "line 2"),
    ],
)
def test_a_lab_file_that_is_unclear_says_why(tmp_path, text, message):
    (tmp_path / "a.lab").write_text(text)
    with pytest.raises(TvqcpError, match=f"a.lab: .*{message}"):
        read_labels(tmp_path / "a.lab")


@pytest.mark.parametrize(
    ("name", "text"), [("a.phn", "2000.0 4000.0 a\n"), ("a.lab", "2.5e+06 5e+06 a\n")]
)
def test_a_decimal_point_or_an_exponent_does_not_make_seconds(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert read_labels(tmp_path / name, sr=8000).tiers[0].items == [(0.25, 0.5, "a")]


def test_timits_labels_beside_a_resampled_recording_are_read_at_their_own_rate(tmp_path):
    (tmp_path / "a.phn").write_text("0 8000 a\n8000 32000 i\n")
    with pytest.warns(match=r"0\.667 s, not 2\.000 s"):
        assert read_labels(tmp_path / "a.phn", sr=48000, duration=2).tiers[0].items[1] == (
            0.5,
            2,
            "i",
        )
