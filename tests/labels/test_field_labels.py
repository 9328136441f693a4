"""ELAN's files, aligners' tables, phones in context, and label files with an ending."""

import pytest
from support import damaged_copies, flat_track, grid_file, quiet, samples, tier, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.labels import label_files
from tvqcp_praat.labels.endings import without_shared_ending
from tvqcp_praat.labels.label_files import read_labels


def aligned(identity, first, last, text):
    slots = f'TIME_SLOT_REF1="t{first}" TIME_SLOT_REF2="t{last}"'
    value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
    inner = (
        f'<ALIGNABLE_ANNOTATION ANNOTATION_ID="{identity}" {slots}>{value}</ALIGNABLE_ANNOTATION>'
    )
    return f"<ANNOTATION>{inner}</ANNOTATION>\n"


def symbolic(identity, parent, text, before=""):
    links = f'ANNOTATION_REF="{parent}"' + (f' PREVIOUS_ANNOTATION="{before}"' if before else "")
    value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
    inner = f'<REF_ANNOTATION ANNOTATION_ID="{identity}" {links}>{value}</REF_ANNOTATION>'
    return f"<ANNOTATION>{inner}</ANNOTATION>\n"


EAF = f"""<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT FORMAT="3.0" VERSION="3.0"><HEADER TIME_UNITS="milliseconds">
<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/field/a.mp4" MIME_TYPE="video/mp4"/>
<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/field/a.wav" MIME_TYPE="audio/x-wav" TIME_ORIGIN="200"/>
</HEADER><TIME_ORDER>
<TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="t2" TIME_VALUE="100"/>
<TIME_SLOT TIME_SLOT_ID="t3" TIME_VALUE="400"/><TIME_SLOT TIME_SLOT_ID="t4"/></TIME_ORDER>
<TIER TIER_ID="gloss@A" PARENT_REF="words@A">{symbolic("g", "w", "tea &amp; milk")}</TIER>
<TIER TIER_ID="words@A" PARTICIPANT="Zoë">{aligned("w", 1, 3, "té")}</TIER>
<TIER TIER_ID="phones@A" PARENT_REF="words@A">
{aligned("p1", 1, 2, "t")}{aligned("p2", 2, 3, "é")}</TIER>
<TIER TIER_ID="loose@A" PARENT_REF="words@A">
{aligned("l1", 1, 4, "t")}{aligned("l2", 4, 3, "é")}</TIER>
<TIER TIER_ID="morphs@A" PARENT_REF="words@A">
{symbolic("m2", "w", "é", "m1")}{symbolic("m1", "w", "t")}</TIER>
</ANNOTATION_DOCUMENT>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_eaf_gives_its_participant_its_dependent_tiers_and_the_recordings_clock(
    tmp_path, encoding
):
    (tmp_path / "a.eaf").write_bytes(EAF.encode(encoding))
    table = tvqcp.measure(wav(tmp_path / "a.wav"), labels="vowels", extra_tier="gloss")
    columns = ["speaker", "label", "start", "end", "word", "gloss"]
    assert table[columns].values.tolist() == [["Zoë", "é", 0.3, 0.6, "té", "tea & milk"]]
    assert read_labels(tmp_path / "a.eaf", recording="a.mp4").tiers[1].items == [(0, 0.4, "té")]


@pytest.mark.parametrize("name", ["loose", "morphs"])
def test_labels_with_no_times_of_their_own_divide_their_parent_with_a_warning(tmp_path, name):
    (tmp_path / "a.eaf").write_text(EAF, "utf-8")
    with pytest.warns(tvqcp.TvqcpWarning, match="no times of their own"):
        table = tvqcp.measure(wav(tmp_path / "a.wav"), tier=name, labels="é")
    assert table[["start", "end"]].values[0] == pytest.approx([0.4, 0.6])


def test_an_eaf_expands_no_entity_and_has_a_largest_size(tmp_path, monkeypatch):
    entity = '<!DOCTYPE x [<!ENTITY e "more">]>\n<ANNOTATION_DOCUMENT'
    (tmp_path / "a.eaf").write_text(EAF.replace("<ANNOTATION_DOCUMENT", entity), "utf-8")
    with pytest.raises(tvqcp.TvqcpError, match="declares entities"):
        read_labels(tmp_path / "a.eaf")
    monkeypatch.setattr(label_files, "LARGEST_FILE", 100)
    with pytest.raises(tvqcp.TvqcpError, match="it is over"):
        read_labels(tmp_path / "a.eaf")


@quiet
def test_a_damaged_eaf_is_read_or_refused_in_one_line(tmp_path):
    refused = 0
    for content in damaged_copies(EAF.encode(), 120):
        (tmp_path / "a.eaf").write_bytes(content or b" ")
        try:
            read_labels(tmp_path / "a.eaf")
        except tvqcp.TvqcpError:
            refused += 1
    assert refused > 30


def test_a_triphone_keeps_its_label_and_is_a_vowel_if_its_middle_is(tmp_path):
    labels = "sil", "sil-hh+iy", "hh-iy+t", "iy-t+ae", "t-ae+sil"
    lines = [f"{n}000000 {n + 1}000000 {label}" for n, label in enumerate(labels, 1)]
    (tmp_path / "a.lab").write_text("\n".join(lines))
    table = tvqcp.measure(flat_track(), tmp_path / "a.lab", labels="vowels")
    assert table["label"].tolist() == ["hh-iy+t", "t-ae+sil"]


def test_a_phone_is_taken_out_of_its_full_context(tmp_path):
    labels = "x^x-sil+iy=t@1_2/A:0-0 x^sil-iy+t=x@1_2/B:1-1+2 sil^iy-t+x=x@1_2"
    lines = [f"{n}000000 {n + 1}000000 {label}" for n, label in enumerate(labels.split(), 1)]
    (tmp_path / "a.lab").write_text("\n".join(lines))
    assert [item.text for item in read_labels(tmp_path / "a.lab").tiers[0].items] == [
        "sil",
        "iy",
        "t",
    ]


@pytest.mark.parametrize(
    ("recordings", "labels", "pairs"),
    [
        ("s1 s2", "s1_done s2_done", {"s1_done": "s1", "s2_done": "s2"}),
        ("s1 s1_2", "s1_2_aligned", {"s1_2_aligned": "s1_2"}),
        ("s1 s2", "s1_2 s2_2", {}),
        ("s1 s2 s2_retake", "s1_retake s2_retake", {}),
        ("s1 s2", "s1_retake s2", {}),
        ("s1 s2", "s1_ann s1_bo s2_ann s2_bo", {}),
        ("s1", "s10_aligned", {}),
    ],
)
def test_an_ending_pairs_files_only_where_it_leaves_no_doubt(recordings, labels, pairs):
    assert without_shared_ending(recordings.split(), labels.split()) == pairs


def test_one_folder_may_mix_all_kinds_of_labels(cli, tmp_path):
    folder = tmp_path / "c"
    for name in "abcd":
        wav(folder / f"{name}.wav", samples())
    (folder / "a.eaf").write_text(EAF, "utf-8")
    (folder / "b.csv").write_text(
        "Begin,End,Label,Type,Speaker\n0,1,tea,words,Bo\n0.3,0.6,i,phones,Bo\n"
    )
    (folder / "b.lab").write_text("tea\n")
    (folder / "c.csv").write_text("time,F1\n0.1,500\n")
    grid_file(folder / "c_aligned.TextGrid", tier("phones", (0.3, 0.6, "u")))
    (folder / "d.lab").write_text("3000000 6000000 x^t-a+t=x@1\n6000000 9000000 t^a-t+x=x@1\n")
    table = tvqcp.measure_folder(folder, labels="vowels", jobs=1)
    rows = [["Zoë", "é"], ["Bo", "i"], ["c", "u"], ["d", "a"]]
    assert table[["speaker", "label"]].values.tolist() == rows and table["F2"].nunique() == 1
    assert tvqcp.measure(flat_track(), folder / "b.csv")["word"].tolist() == ["tea"]
