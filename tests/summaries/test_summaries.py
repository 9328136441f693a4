import numpy as np
import pandas
import pytest
from support import flat_track, grid_file, tier

import tvqcp_praat as tvqcp

SQUARE = {
    "IY1": (300, 2300),
    "AE1": (800, 1900),
    "AA1": (800, 1200),
    "UW1": (300, 900),
    "AH1": (550, 1575),
}


def table(vowels=SQUARE):
    rows = [
        ("Ann", label, f1 + d, f2, False, "")
        for label, (f1, f2) in vowels.items()
        for d in (-10, -10, 20)
    ]
    rows += [("Ann", "IY0", 900, 900, True, ""), ("Ann", "IY0", 100, 100, True, "excluded")]
    return pandas.DataFrame(rows, columns=["speaker", "label", "F1", "F2", "doubtful", "review"])


def test_a_summary_counts_what_it_leaves_out():
    row = tvqcp.summarize(table(), merge_stress=True).set_index("label").loc["IY"]
    assert row[["n", "n_doubtful", "n_excluded", "F1_mean", "F1_median"]].tolist() == [
        3,
        1,
        1,
        300,
        290,
    ]
    assert row["F1_sd"] == pytest.approx(300**0.5) and len(tvqcp.summarize(table())) == 6
    assert (
        tvqcp.summarize(table(), merge_stress=True, keep_doubtful=True).set_index("label")[
            "F1_mean"
        ]["IY"]
        == 450
    )


def test_the_vowel_space_is_what_geometry_gives():
    [space] = tvqcp.vowel_space(table()).to_dict("records")
    assert (space["triangle_area"], space["quadrilateral_area"]) == (
        1400 * 500 / 2,
        (1400 + 700) / 2 * 500,
    )
    assert space["hull_area"] == pytest.approx(space["quadrilateral_area"])
    assert (
        space["fcr"] == pytest.approx((900 + 1200 + 300 + 300) / (2300 + 800)) == 1 / space["vai"]
    )
    tokens = table()[:15]
    assert space["mean_distance"] == pytest.approx(
        np.hypot(tokens["F1"] - 550, tokens["F2"] - 1575).mean()
    )


def test_a_missing_corner_gives_an_empty_cell_and_corners_can_be_named():
    words = table(dict(zip(["heed", "had", "hod", "who'd"], SQUARE.values(), strict=False)))
    with pytest.warns(tvqcp.TvqcpWarning, match="counts for Ann"):
        unnamed = tvqcp.vowel_space(words)
    assert np.isnan(unnamed["fcr"][0]) and unnamed["hull_area"][0] == pytest.approx(525000)
    assert tvqcp.vowel_space(words, corners="heed,hod,who'd")["triangle_area"][0] == 350000


@pytest.mark.parametrize("name", ["v.csv", "v.tsv", "v.xlsx", "v.Table"])
@pytest.mark.parametrize("way", ["--points=0.2,0.5,0.8", "--bins=3", "--dct=2"])
def test_each_token_counts_once_by_its_middle_from_any_file_and_labels_stay_text(
    cli, tmp_path, name, way
):
    tvqcp.write(flat_track(), tmp_path / "a.npz")
    grid_file(
        tmp_path / "a.TextGrid", tier("phones", (0, 0.3, "2"), (0.3, 0.6, "NA"), (0.6, 0.9, "2"))
    )
    for wide in ([], ["--wide"]):
        assert cli("measure", "a.npz", way, "-o", name, *wide).status == 0
        found = tvqcp.summarize(tmp_path / name)
        assert found[["label", "n"]].values.tolist() == [["2", 2], ["NA", 1]]
        assert found["F1_mean"].tolist() == pytest.approx([535, 535])


def sessions():
    before = table().assign(session="before")
    after = before.assign(session="after", F2=before["F2"] * 1.1)
    return pandas.concat([before, after, before.assign(speaker="007", F1=before["F1"] + 100)])


def test_any_column_keeps_groups_apart_and_chooses_rows():
    means = tvqcp.summarize(
        sessions(), by="Session", only={"label": ["IY", "UW1"], "speaker": "ann"}
    )
    own = means.query("label == 'IY1'").set_index("session")["F2_mean"]
    assert own.to_dict() == pytest.approx({"before": 2300, "after": 2530}) and len(means) == 6
    areas = tvqcp.vowel_space(sessions(), by=["session"], only="speaker=Ann")
    assert areas["triangle_area"].tolist() == pytest.approx([385000, 350000])
    pooled = tvqcp.summarize(sessions(), pool=True, only=["session=before", "label=AH1"])
    assert pooled[["speaker", "n", "F1_mean"]].values.tolist() == [["all", 6, 600]]


def test_a_choice_that_fits_nothing_names_what_there_is():
    with pytest.raises(tvqcp.TvqcpError, match="no column 'style'.*session"):
        tvqcp.summarize(sessions(), by="style")
    with pytest.warns(tvqcp.TvqcpWarning, match="session later; there are after, before"):
        tvqcp.summarize(sessions(), only="session=before,later")


def test_a_choice_in_an_empty_column_says_that_it_is_empty():
    with pytest.warns(tvqcp.TvqcpWarning, match="stress 0; there are none"):
        tvqcp.summarize(table().assign(stress=np.nan), without="stress=0")


@pytest.mark.parametrize("others", [{}, {"time": 0.05, "end": [0.1, 0.2, 0.3] * 5}])
def test_words_that_were_cut_out_and_all_start_at_zero_all_count(others):
    words = table()[:15].assign(start=0.0, **others)
    assert tvqcp.summarize(words)["n"].tolist() == [3] * 5
    for method in ("lobanov", "lobanov2"):
        found, wanted = (tvqcp.select(one, normalize=method) for one in (words, table()[:15]))
        assert found[f"F1_{method}"].tolist() == wanted[f"F1_{method}"].tolist()


def test_short_vowels_are_counted_and_left_out_on_request(cli, tmp_path):
    tvqcp.write(flat_track(), tmp_path / "a.npz")
    spans = (0.1, 0.14, "a"), (0.2, 0.25, "i"), (0.3, 0.6, "u")
    grid_file(tmp_path / "a.TextGrid", tier("phones", *spans))
    assert "1 of 3 tokens last 40 ms or less" in cli("measure", "a.npz").err
    shorter = cli("measure", "a.npz", "--min-duration", 0.05)
    assert "1 of 3 tokens were left out" in shorter.err and shorter.out.count("\n") == 3
    assert "in seconds" in cli("measure", "a.npz", "--min-duration", 50).err
