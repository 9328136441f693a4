"""What may come in as a table or a list, and what is refused before any tracking."""

import numpy as np
import pandas
import pytest
from support import flat_track, grid_file, tier, wav

import tvqcp_praat as tvqcp
from tvqcp_praat import analysis
from tvqcp_praat.vowels import columns
from tvqcp_praat.vowels.table_files import read_vowel_table


@pytest.mark.parametrize(
    "header",
    [
        "Speaker\tVowel\tContext\tF1\tF2\tF1_glide",
        "speaker,vowel,x,f1,f2,y",
        "name,vowel,w,F1,F2,t",
    ],
)
def test_another_tools_table_is_summarised_and_drawn(cli, tmp_path, header):
    rows = ["s1,i,hd,300,2240,", "s1,i,hd,320,2260,", "s1,a,hd,740,1180,"]
    separator = "\t" if "\t" in header else ","
    (tmp_path / "t.txt").write_text("\n".join([header, *rows]).replace(",", separator))
    result = cli("summarize", "t.txt", "-o", "m.csv")
    assert "was taken as the label" in result.err
    means = pandas.read_csv(tmp_path / "m.csv")
    assert means[["speaker", "label", "F1_mean"]].values.tolist() == [
        ["s1", "a", 740],
        ["s1", "i", 310],
    ]
    assert cli("plot", "t.txt", "-o", "chart.png").status == 0


def test_a_list_with_a_row_for_each_speaker_is_joined_on_the_speaker(cli, tmp_path):
    for name in ("m1_a", "m1_b", "f2_a", "x3_a"):
        wav(tmp_path / "c" / f"{name}.wav"), grid_file(tmp_path / "c" / f"{name}.TextGrid")
    (tmp_path / "s.csv").write_text("Speaker;sex\nM1;male\nf2;female\n")
    result = cli("measure", "c", "--names={speaker}_*", "--speakers=s.csv", "-o", "v.csv", "-j1")
    table = read_vowel_table(tmp_path / "v.csv")
    sexes = dict(zip(table["speaker"], table["sex"], strict=True))
    assert sexes == {"f2": "female", "m1": "male", "x3": ""} and "no row for x3" in result.err
    (tmp_path / "s.csv").write_text("speaker,sex\nm1,male\nm1,female\n")
    assert "line 3 contradicts" in cli("measure", "c", "--speakers=s.csv").err


def test_a_field_that_is_a_whole_folder_may_hold_the_files_separator(tmp_path):
    wav(tmp_path / "ann_lee" / "a_take1.wav")
    table = tvqcp.measure_folder(tmp_path, find="one", names="{speaker}/{label}_*", jobs=1)
    assert table[["speaker", "label"]].values.tolist() == [["ann_lee", "a"]]


def test_a_title_that_looks_like_a_formula_is_guarded_and_read_back(cli, tmp_path):
    wav(tmp_path / "a.wav"), grid_file(tmp_path / "a.TextGrid")
    (tmp_path / "s.csv").write_text("file,speaker,=1+2\na,Ann,=3+4\n")
    assert "formula" in cli("measure", "a.wav", "--speakers=s.csv", "-o", "v.csv").err
    assert ",'=1+2" in (tmp_path / "v.csv").read_text()
    assert set(read_vowel_table(tmp_path / "v.csv")["=1+2"]) == {"=3+4"}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("measure c/a.wav -o file/v.csv", "file is a file"),
        ("measure c -o file/deeper/v.csv", "file is a file"),
        ("measure c --plot file/chart.png", "file is a file"),
        ("measure c --find one --save-grids file/grids", "file is a file"),
        ("track c/a.wav -o file/a.csv", "file is a file"),
        ("track c -o file/tracks", "file is a file"),
        ("annotate c -o file/grids", "file is a file"),
        ("track c/a.wav -o b.wav", "name of a recording"),
        ("measure c/a.wav --min-duration 50", "no token lasts 50 s"),
        ("measure c --find all --min-duration 50", "no token lasts 50 s"),
    ],
)
def test_what_can_be_refused_is_refused_before_tracking(cli, tmp_path, monkeypatch, command, cause):
    wav(tmp_path / "c" / "a.wav"), grid_file(tmp_path / "c" / "a.TextGrid")
    (tmp_path / "file").touch()
    monkeypatch.setattr(analysis, "analyse", None)
    result = cli(*command.split())
    assert result.status == 1 and cause in result.err


def test_every_column_that_measure_makes_is_declared(tmp_path):
    grid = grid_file(tmp_path / "a.TextGrid", tier("phones", (0.1, 0.3, "a"), (0.4, 0.8, "i")))
    (tmp_path / "d.csv").write_text("file,time,decision,new_label,new_end,note\na,0.2,,e,0.35,x")
    with pytest.warns(tvqcp.TvqcpWarning, match="too few"):
        table = tvqcp.measure(
            flat_track(),
            grid,
            points=[0.125, 0.8],
            wide=True,
            bark=True,
            normalize=["lobanov", "nearey"],
            review=tmp_path / "d.csv",
        )
    assert [title for title in table if not columns.parsed(title).is_ours] == []
    assert np.isfinite(table["F2_measured_12.5"]).all()
