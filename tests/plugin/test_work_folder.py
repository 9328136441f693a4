"""Engines that share the work folder leave each other's jobs alone."""

import os

from tvqcp_praat.plugin import protocol, work_folder


def test_an_ending_engine_deletes_only_answers_that_nobody_else_will(tmp_path, monkeypatch):
    monkeypatch.setattr(work_folder, "_TO_READ", 0)
    work = tmp_path / work_folder.WORK_FOLDER
    work.mkdir()
    under_way, claimed = {"tvqcp_1.taken7", "tvqcp_1.in1"}, {"tvqcp_2.claim", "tvqcp_2.status"}
    for name in (*under_way, *claimed, "tvqcp_3.out1", "tvqcp_3.status"):
        (work / name).touch()
        os.utime(work / name, (0, 0))
    work_folder.sweep_at_last(work)
    assert set(os.listdir(work)) == under_way | claimed


def test_an_engine_whose_request_was_taken_over_gives_no_answer(tmp_path):
    prefix = str(tmp_path / "tvqcp_1")
    protocol.serve(prefix, f"{prefix}.taken7")
    assert os.listdir(tmp_path) == []
