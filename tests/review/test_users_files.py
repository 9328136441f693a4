"""When we cannot be sure that nothing is lost, the old file is kept and the user is told."""

import io
import shutil
import zipfile

import filelock
import openpyxl
import pytest

import tvqcp_praat as tvqcp
from tvqcp_praat import locks
from tvqcp_praat.review.session import Session
from tvqcp_praat.vowels.table_files import read_vowel_table


def exclude(table, *numbers):
    session = Session(table)
    for number in numbers:
        session.decide(number, {"action": "exclude"})
    session.close()
    return session


def test_a_review_file_from_another_computer_drops_no_decision(review, cli, tmp_path_factory):
    exclude(review.table, 0)
    laptop = shutil.copytree(review.folder, tmp_path_factory.mktemp("laptop") / "study")
    exclude(review.table, 1, 2)
    exclude(laptop / "v.csv", 5, 6, 7)
    shutil.copy(laptop / "v.review.csv", review.folder)
    assert "2 decisions have gone" in cli(*review.MEASURE, "-o", "v.csv").err
    assert (review.folder / "v.review.kept-1.csv").read_text("utf-8").count("excluded") == 2


def with_formula(path, column):
    """Its first vowel's cell in that column becomes a formula with a result. A macro is added."""
    book = openpyxl.load_workbook(path.with_suffix(".xlsx"))
    titles = [cell.value for cell in book.active[1]]
    book.active.cell(2, titles.index(column) + 1, '="m"&"an"')
    stream = io.BytesIO()
    book.save(stream)
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            new.writestr(name, text.replace("><f>", ' t="str"><f>').replace("<v></v>", "<v>ok</v>"))
        new.writestr("xl/vbaProject.bin", "macros")


@pytest.mark.parametrize("name", ["w.xlsx", "w.xlsm"])
def test_a_workbook_keeps_its_formulas_results_and_its_other_parts(review, cli, name):
    cli(*review.MEASURE, "-o", "w.xlsx")
    with_formula(review.folder / name, "speaker")
    exclude(review.folder / name, 1)
    table = read_vowel_table(review.folder / name)
    assert table["speaker"][0] == "ok" and table["review"][1] == "excluded"
    assert zipfile.ZipFile(name).read("xl/vbaProject.bin") == b"macros"
    assert openpyxl.load_workbook(name).active["B2"].value == '="m"&"an"'


def test_a_workbook_whose_formula_must_go_is_kept_beside_the_new_one(review, cli):
    cli(*review.MEASURE, "-o", "w.xlsx")
    with_formula(review.folder / "w.xlsx", "review")
    (review.folder / "w.review.csv").write_text("file,time,decision\ntalk,0.25,excluded\n")
    assert "w.kept-1.xlsx" in exclude(review.folder / "w.xlsx").ledger.alerts[-1]


def test_a_formula_without_a_result_is_not_read_as_empty_in_silence(tmp_path):
    book = openpyxl.Workbook()
    for row in (["speaker", "label", "F1", "F2"], ['="a"', "i", 300, 2200]):
        book.active.append(row)
    book.save(tmp_path / "w.xlsx")
    with pytest.warns(tvqcp.TvqcpWarning, match="cell A2, have no saved result"):
        read_vowel_table(tmp_path / "w.xlsx")


def test_a_table_of_other_recordings_is_kept_and_one_of_the_same_is_replaced(review, cli):
    first = review.table.read_bytes()
    shutil.copytree("sounds", "others")
    assert "kept as v.kept-1.csv" in cli("measure", "others", "-o", "v.csv", "-j", 1).err
    assert (review.folder / "v.kept-1.csv").read_bytes() == first
    shutil.move("others", "moved")
    assert "kept" not in cli("measure", "moved", "--labels", "IY1", "-o", "v.csv", "-j", 1).err


def test_a_folder_that_cannot_be_written_needs_no_lock(review, monkeypatch):
    """filelock 3.13 on Windows would try again for a minute."""
    exclude(review.table, 0)

    def refuse(*_):
        raise tvqcp.TvqcpError("cannot be written")

    monkeypatch.setattr(locks, "check_folder", refuse)
    monkeypatch.setattr(filelock, "FileLock", None)
    table = tvqcp.measure("sounds/talk.wav", labels="vowels", review=review.decisions)
    assert table["review"][0] == "excluded"
