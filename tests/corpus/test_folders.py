import json
import os
import shutil
import signal
import subprocess
import sys

import pandas
import pytest
from support import VOICES, command_line, grid_file, needs_posix, samples, tier, wait_for, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.corpus import cluster, resume
from tvqcp_praat.vowels.settings_file import read_settings


def make_corpus(folder, copies=1, duration=1.0):
    for number in range(copies):
        for voice in VOICES:
            wav(folder / voice / f"Take{number}.WAV", samples(voice, duration=duration))
            grid_file(
                folder / voice / f"take{number}.textgrid",
                tier("phones", (0.1, 0.3, "AA1"), (0.4, 0.8, "IY0"), end=duration),
            )
    return folder


@pytest.fixture
def corpus(tmp_path):
    return make_corpus(tmp_path / "corpus")


def finished(folder):
    return len(list(folder.glob(".vowels.csv.resume/*.json")))


def test_all_cores_give_the_rows_of_one_and_of_each_file_alone(corpus):
    one = tvqcp.measure_folder(corpus, labels="vowels", jobs=1)
    pandas.testing.assert_frame_equal(tvqcp.measure_folder(corpus, labels="vowels", jobs=2), one)
    assert one["speaker"].tolist() == ["child", "child", "man", "man", "woman", "woman"]
    alone = tvqcp.measure(
        corpus / "man" / "Take0.WAV", corpus / "man" / "take0.textgrid", labels="vowels"
    )
    assert one["F2"][2:4].tolist() == alone["F2"].tolist()


def test_a_speaker_is_normalised_across_files(corpus):
    with pytest.warns(tvqcp.TvqcpWarning, match="too few vowels"):
        table = tvqcp.measure_folder(corpus, speaker_pattern="Take", normalize="lobanov", jobs=1)
    assert table["F1_lobanov"].tolist() == pytest.approx(
        ((table["F1"] - table["F1"].mean()) / table["F1"].std()).tolist()
    )


def test_a_bad_file_is_reported_and_the_rest_go_on(cli, corpus, tmp_path):
    (corpus / "man" / "Take0.WAV").write_text("not audio at all")
    wav(corpus / "lonely.wav")
    result = cli("measure", corpus, "-o", "vowels.csv", "-j", 1, "--plot", "chart.png")
    assert (
        result.status == 1
        and "Take0.WAV: not audio" in result.err
        and "lonely.wav: unpaired" in result.err
    )
    assert set(pandas.read_csv("vowels.csv")["speaker"]) == {"child", "woman"}
    saved = json.loads((tmp_path / "vowels.settings.json").read_text())
    assert saved["tvqcp_praat"] == tvqcp.__version__ and saved["settings"]["weighting"] == "qcp"
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_only_what_changed_is_measured_again(cli, corpus):
    command = "measure", corpus, "-o", "vowels.csv", "-j", 1
    assert "earlier" not in cli(*command).err
    assert "(3 by an earlier run)" in cli(*command).err
    grid_file(corpus / "man" / "take0.textgrid", tier("phones", (0.2, 0.4, "new")))
    assert "(2 by an earlier run)" in cli(*command).err
    assert "new" in pandas.read_csv("vowels.csv")["label"].tolist()
    assert "earlier" not in cli(*command, "--maximum-formant", 5000).err
    assert set(pandas.read_csv("vowels.csv")["ceiling"]) == {5000}


@needs_posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_resumes(cli, tmp_path, stop):
    corpus = make_corpus(tmp_path / "corpus", 10, 8.0)
    command = "measure", corpus, "-o", tmp_path / "vowels.csv", "-j", 2
    process = subprocess.Popen(
        command_line(*command),
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: finished(tmp_path) >= 3)
    os.killpg(process.pid, getattr(signal, stop))
    assert "Traceback" not in process.communicate(timeout=60)[1]
    done = finished(tmp_path)
    assert done < 30 and not (tmp_path / "vowels.csv").exists()
    assert f"30 of 30 files done ({done} by an earlier run)" in cli(*command).err
    assert (tmp_path / "vowels.csv").read_text() == cli("measure", corpus, "-j", 1).out


def test_a_dask_cluster_gives_the_same_table_though_a_worker_is_killed(cli, tmp_path):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    corpus = make_corpus(tmp_path / "corpus", 10, 8.0)
    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=2, **local) as pair:
        command = command_line(
            "measure", corpus, "-o", tmp_path / "vowels.csv", "--scheduler", pair.scheduler_address
        )
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        wait_for(lambda: finished(tmp_path) >= 3)
        os.kill(pair.workers[0].pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        assert finished(tmp_path) < 30
        messages = process.communicate(timeout=120)[1]
    assert process.returncode == 0, messages
    assert (tmp_path / "vowels.csv").read_text() == cli("measure", corpus, "-j", 1).out


def test_a_folder_of_recordings_becomes_a_folder_of_tracks(cli, corpus, tmp_path):
    command = "track", corpus, "-o", "tracks", "--to", "npz", "-j", 1
    assert cli(*command).status == 0
    alone = tvqcp.track(corpus / "woman" / "Take0.WAV")
    assert (tvqcp.read("tracks/woman/Take0.npz").frequencies == alone.frequencies).all()
    (tmp_path / "tracks" / "man" / "Take0.npz").unlink()
    assert "3 of 3 files done (2 by an earlier run)" in cli(*command).err
    assert cli(*command, "--n-formants", 3).status == cli(*command).status == 0
    assert tvqcp.read("tracks/man/Take0.npz").n_formants == 4


def test_no_row_is_lost_when_the_resume_folder_vanishes(cli, corpus, tmp_path, monkeypatch):
    put = resume.Records.put
    monkeypatch.setattr(
        resume.Records,
        "put",
        lambda self, *record: (put(self, *record), shutil.rmtree(self.folder)),
    )
    assert cli("measure", corpus, "-o", "vowels.csv", "-j", 1).status == 0
    assert len(pandas.read_csv("vowels.csv")) == 6


def test_results_of_other_code_are_not_resumed(cli, corpus, monkeypatch):
    cli("measure", corpus, "-o", "vowels.csv", "-j", 1)
    monkeypatch.setattr(resume, "code_fingerprint", lambda: "another engine")
    assert "earlier" not in cli("measure", corpus, "-o", "vowels.csv", "-j", 1).err


def test_a_file_that_was_edited_is_set_aside_and_our_own_is_replaced(cli, corpus, tmp_path):
    for command, path in (("track", "out/man/Take0.csv"), ("measure", "vowels.csv")):
        run = command, corpus, "-o", path.partition("/")[0], "-j", 1, "--n-formants"
        assert "kept" not in cli(*run, 3).err + cli(*run, 4).err
        (tmp_path / path).write_text("mine")
        assert "kept-1" in cli(*run, 3).err
        assert (
            (tmp_path / path.replace(".", ".kept-1.")).read_text()
            == "mine"
            != (tmp_path / path).read_text()
        )


def test_two_tables_of_one_name_each_keep_their_settings(cli, corpus, tmp_path):
    for name, point in (("z.csv", 0.2), ("z.xlsx", 0.8), ("z.csv", 0.3)):
        cli("measure", corpus / "man" / "Take0.WAV", "-o", name, "--points", point)
    assert [
        read_settings(tmp_path / name)["measure"]["points"] for name in ("z.csv", "z.xlsx")
    ] == [[0.3], [0.8]]


@needs_posix
def test_links_are_followed_once_and_a_broken_one_is_named(cli, corpus, tmp_path):
    (corpus / "child").rename(tmp_path / "elsewhere")
    for name, target in (
        ("child", tmp_path / "elsewhere"),
        ("again", corpus),
        ("x.wav", corpus / "x.wav"),
    ):
        (corpus / name).symlink_to(target)
    result = cli("measure", corpus, "-j", 1)
    assert (
        "3 of 3 files" in result.err
        and "same folder" in result.err
        and "x.wav: left out" in result.err
    )


@pytest.mark.skipif(
    sys.platform != "linux", reason="needs a file system that takes any bytes as a name"
)
def test_a_name_that_is_no_text_does_not_break_the_workbook_or_the_chart(cli, tmp_path):
    name = tmp_path / "corpus" / os.fsdecode(b"caf\xe9")
    wav(name.with_name("a.wav")).rename(name.with_suffix(".wav"))
    grid_file(name.with_suffix(".TextGrid"))
    assert cli("measure", name.parent, "-o", "v.xlsx", "--plot", "v.png", "-j", 1).status == 0
    assert set(pandas.read_excel("v.xlsx")["file"]) == {"caf\ufffd"}


def test_a_scheduler_with_no_workers_is_told_of_and_not_waited_for(cli, corpus, monkeypatch):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    monkeypatch.setattr(cluster, "_PATIENCE", 1)
    local = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", **local) as empty:
        result = cli("measure", corpus, "-o", "v.csv", "--scheduler", empty.scheduler_address)
    assert result.status == 1 and "the scheduler has no workers" in result.err


@needs_posix
def test_two_links_to_one_recording_each_get_a_track(cli, tmp_path):
    for day in ("day1", "day2"):
        (tmp_path / "c" / day).mkdir(parents=True)
        (tmp_path / "c" / day / "read.wav").symlink_to(wav(tmp_path / "take.wav"))
    assert cli("track", "c", "-o", "tracks", "-j", 1).status == 0
    assert len(list(tmp_path.glob("tracks/day?/read.csv"))) == 2
