import csv
import io

import openpyxl
import pytest

from tvqcp_praat import TvqcpWarning
from tvqcp_praat.tables.writing import write_table

PHONETIC = [
    "@",
    "@U",
    "@:",
    "{",
    "-",
    "+",
    "=",
    "-ing",
    "æː",
    'a"b',
    "a,b",
    "two\nlines",
    "@`",
    "3:",
]
FORMULAS = ["=1+1", '=HYPERLINK("x")', "@SUM(A1)", "+cmd|' /C calc'!A0", "-2+3", "\t=A1"]


def written(suffix, labels):
    stream = io.BytesIO()
    write_table(stream, suffix, ["label", "F1"], [[label, -1.5] for label in labels], len(labels))
    return stream.getvalue()


def rows(content):
    return list(csv.reader(io.StringIO(content.decode(), newline="")))[1:]


def test_phonetic_labels_reach_r_unchanged():
    assert rows(written(".csv", PHONETIC)) == [[label, "-1.5"] for label in PHONETIC]


def test_a_formula_is_guarded_with_a_notice():
    with pytest.warns(TvqcpWarning, match="formula"):
        assert [row[0] for row in rows(written(".csv", FORMULAS))] == [
            "'" + label for label in FORMULAS
        ]


def test_a_workbook_stores_every_label_as_a_string():
    sheet = openpyxl.load_workbook(io.BytesIO(written(".xlsx", PHONETIC + FORMULAS))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [
        (text, "s") for text in PHONETIC + FORMULAS
    ]
