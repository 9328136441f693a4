"""A label file's start, length and links, weighed against the recording."""

import parselmouth
import pytest
from parselmouth.praat import call
from support import grid_file, quiet, samples, tier, wav

import tvqcp_praat as tvqcp


@pytest.mark.parametrize("source", ["cut.wav", "cut.Formant"])
def test_a_textgrid_that_kept_its_times_is_laid_on_the_recordings_start(tmp_path, source):
    whole = tvqcp.measure(wav(tmp_path / "a.wav"), grid_file(tmp_path / "a.TextGrid"))
    grid = call(parselmouth.read(str(tmp_path / "a.TextGrid")), "Extract part", 0.3, 1, "yes")
    tvqcp.to_formant(wav(tmp_path / "cut.wav", samples()[4800:])).save(
        str(tmp_path / "cut.Formant")
    )
    cut = tvqcp.measure(tmp_path / source, grid, labels="IY0")
    assert cut["start"][0] == pytest.approx(0.1)
    assert cut["F2"][0] == pytest.approx(whole["F2"].iloc[-1], abs=30)
    assert tvqcp.measure(tmp_path / "a.wav", grid, labels="IY0")["start"][0] == 0.4


def eaf(path, link, label, notes=""):
    annotation = (
        '<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{}" TIME_SLOT_REF1="t1" '
        'TIME_SLOT_REF2="{}"><ANNOTATION_VALUE>{}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION>'
        "</ANNOTATION>"
    )
    path.parent.mkdir(exist_ok=True)
    path.write_text(
        f'<ANNOTATION_DOCUMENT><HEADER><MEDIA_DESCRIPTOR RELATIVE_MEDIA_URL="{link}"/></HEADER>'
        '<TIME_ORDER><TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="100"/><TIME_SLOT TIME_SLOT_ID="t3"/>'
        '<TIME_SLOT TIME_SLOT_ID="t2" TIME_VALUE="400"/></TIME_ORDER>'
        f'<TIER TIER_ID="phones">{annotation.format("a", "t2", label)}</TIER>'
        f'<TIER TIER_ID="notes">{notes and annotation.format("b", "t3", notes)}</TIER>'
        "</ANNOTATION_DOCUMENT>"
    )
    return path


@quiet
def test_an_eaf_pairs_with_the_recording_that_it_links(cli, tmp_path):
    for name in ("ann/ZOOM 1", "bo/ZOOM 1", "bo/ZOOM 2"):
        wav(tmp_path / "c" / f"{name}.wav")
    eaf(tmp_path / "c/notes/story.eaf", "../ann/ZOOM%201.wav", "a")
    eaf(tmp_path / "c/bo/list.eaf", "./ZOOM 1.WAV", "i")
    eaf(tmp_path / "c/bo/song.eaf", "./ZOOM 2.wav", "u")
    table = tvqcp.measure_folder(tmp_path / "c", jobs=1)
    assert dict(zip(table["label"], table["file"], strict=True)) == {
        "a": "ann/ZOOM 1",
        "i": "bo/ZOOM 1",
        "u": "bo/ZOOM 2",
    }
    assert ",u," in cli("measure", "c/bo/ZOOM 2.wav").out
    assert (
        "links the recording ZOOM 2.wav" in cli("measure", "c/bo/ZOOM 1.wav", "c/bo/song.eaf").err
    )


def test_a_fault_stops_only_the_tier_that_has_it(tmp_path):
    sound = wav(tmp_path / "a.wav")
    backward = grid_file(
        tmp_path / "b.TextGrid", tier("phones", (0.1, 0.4, "a")), tier("notes", (0.25, 0.5, "x"))
    )
    backward.write_text(backward.read_text().replace("xmin = 0.25", "xmin = 0.75"))
    for labels in (eaf(tmp_path / "a.eaf", "a.wav", "a", "door closes"), backward):
        with pytest.warns(tvqcp.TvqcpWarning, match="left out on the tier 'notes'"):
            assert tvqcp.measure(sound, labels)["label"].tolist() == ["a"]
        with pytest.raises(tvqcp.TvqcpError, match="on the tier 'notes', the"):
            tvqcp.measure(sound, labels, tier="notes")
