"""Tables as people save them."""

import numpy as np
import openpyxl
import pytest
from support import quiet

import tvqcp_praat as tvqcp

CLEAN = "time,F1,F2\n0.01,500.5,1500.25\n0.02,,1510\n0.03,520,1520.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "code page": ("Voyelles de l'été\n" + EUROPEAN).encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "excel's hint": "sep=;\n" + EUROPEAN,
    "title that speaks of F1": "F1, F2 of speaker 3\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "no last newline": CLEAN.strip(),
    "one column with another decimal mark": (
        "time;F1;F2\n0,01;500.500;1500,25\n0,02;;1510\n0,03;520.0;1520,5\n"
    ),
    "spaces between thousands": (
        "time;F1;F2\n0,01;500,500;1\u202f500,250\n0,02;;1\u202f510\n0,03;520;1\u202f520,5\n"
    ),
    "units twice": CLEAN.replace("time,F1,F2", "time(s),F1(Hz),F2(Hz)\ns,Hz,Hz"),
    "a name in both Unicode forms": "speaker,time,F1,F2\n"
    "\u00e9,0.01,500.5,1500.25\ne\u0301,0.02,,1510\n"
    "\u00e9,0.03,520,1520.5\n",
    "remarks": "Nominal F1 frequency: 500 Hz\n" + CLEAN,
    "spaces": CLEAN.replace(",", " , "),
    "lower case": CLEAN.lower(),
    "units": CLEAN.replace("time,F1,F2", "Time (s),F1 (Hz),F2 [Hz]"),
    "row of units": CLEAN.replace("F2\n", "F2\ns,Hz,Hz\n"),
    "milliseconds": CLEAN.replace("time", "time_ms")
    .replace("0.0", "")
    .replace("\n1", "\n10")
    .replace("\n2", "\n20")
    .replace("\n3", "\n30"),
    "kilohertz": "time,F1_kHz,F2_kHz\n0.01,0.5005,1.50025\n0.02,,1.51\n0.03,0.52,1.5205\n",
    "NA": CLEAN.replace(",,", ",NA,"),
    "undefined": CLEAN.replace(",,", ",--undefined--,"),
    "zero": CLEAN.replace(",,", ",0,"),
    "thousands": 'time,F1,F2\n0.01,500.5,"1,500.25"\n0.02,,"1,510"\n0.03,520,"1,520.5"\n',
    "r": '"","time","F1","F2"\n"1",0.01,500.5,1500.25\n"2",0.02,NA,1510\n"3",0.03,520,1520.5\n',
    "sorted by F2, falling": "F2,F1,time\n1520.5,520,0.03\n1510,,0.02\n1500.25,500.5,0.01\n",
    "long": "time,formant,frequency\n"
    "0.01,F1,500.5\n0.01,F2,1500.25\n0.02,F2,1510\n0.03,F1,520\n0.03,F2,1520.5\n",
}
VALUES = [[500.5, np.nan, 520], [1500.25, 1510, 1520.5]]


def saved(folder, content):
    (folder / "table.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "table.csv"


@pytest.mark.parametrize("name", SAVED)
def test_a_table_reads_as_the_clean_one(tmp_path, name):
    track = tvqcp.read(saved(tmp_path, SAVED[name]))
    np.testing.assert_allclose(track.times, [0.01, 0.02, 0.03])
    np.testing.assert_allclose(track.frequencies, VALUES)


def test_a_workbook_with_a_title_and_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("data")
    for row in [
        ["Speaker 3"],
        [],
        ["Time", "F1", "F2"],
        [0.01, 500.5, "1500,25"],
        [0.02, None, 1510],
        [0.03, 520, 1520.5],
    ]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    np.testing.assert_allclose(tvqcp.read(tmp_path / "a.xlsx").frequencies, VALUES)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,F1\n10,500\n20,510\n30,520\n", "--time-unit"),
        ("time,F1\n0.01,0.5\n0.02,0.51\n", "--frequency-unit"),
        ("time,F1,F2\n0.01,500,1500\n0.02,5o0,1500\n", "line 3: F1 '5o0'"),
        ("time,F1,F2\n0,01,500,5,1500\n", "line 2 has more cells"),
        ("time,F1,F2\n0.01,500,1500\n,500,1500\n", "line 3 has no time"),
        ("time,F1,f1\n0.01,500,600\n", "both mean f1"),
        ("vowel,F1,F2\ni,300,2200\na,700,1200\n", "means or points"),
        ("vowel,time,F1,F2\ni,0.3,300,2200\na,0.5,700,1200\n", "means or points"),
        ("time;F1\n0,01;500.500\n0,02;510.250\n", "line 2: F1 reads as 500500 Hz"),
        ("time,F1,F2\n", "no rows"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named(tmp_path, content, message):
    with pytest.raises(tvqcp.TvqcpError, match=f"table.csv: .*{message}"):
        tvqcp.read(saved(tmp_path, content))


def test_the_flags_settle_the_units(tmp_path):
    track = tvqcp.read(
        saved(tmp_path, "time,F1\n10,0.5\n20,0.6\n"), time_unit="ms", frequency_unit="kHz"
    )
    assert (track.times.tolist(), track.frequencies.tolist()) == ([0.01, 0.02], [[500, 600]])


@quiet
@pytest.mark.parametrize("named", [True, False])
def test_several_tracks_are_never_run_together(tmp_path, named):
    rows = [f"{who},{n / 100},{f1}" for who, f1 in (("Ann", 500), ("Bo", 400)) for n in range(5)]
    path = saved(tmp_path, "\n".join([("speaker" if named else "note") + ",time,F1", *rows]))
    with pytest.raises(tvqcp.TvqcpError, match="2 tracks.*--select"):
        tvqcp.read(path)
    assert tvqcp.read(path, select="Bo" if named else 2).frequencies.tolist() == [[400] * 5]


@pytest.mark.parametrize("scale", [1, 1000])
def test_praatsauces_time_column_is_read_in_either_unit(tmp_path, scale):
    rows = "".join(f"w,a,2,2.1,{n + 1},{scale * (2 + n / 200):g},700,1200\n" for n in range(5))
    (tmp_path / "a.txt").write_text("Filename,Label,seg_Start,seg_End,t,t_ms,F1,F2\n" + rows)
    np.testing.assert_allclose(tvqcp.read(tmp_path / "a.txt").times, 2 + np.arange(5) / 200)


def test_a_time_column_can_be_named_and_an_absurd_step_is_questioned(tmp_path):
    (tmp_path / "a.csv").write_text("when,time_ms,F1\n3,0.500,700\n3.01,0.501,710\n")
    assert tvqcp.read(tmp_path / "a.csv", time_column="When").times.tolist() == [3, 3.01]
    with pytest.raises(tvqcp.TvqcpError, match="1e-06 s apart"):
        tvqcp.read(tmp_path / "a.csv")
