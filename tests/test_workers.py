from support import grid_file, wav

from tvqcp_praat.errors import collected_notices, warn
from tvqcp_praat.workers import in_processes


def test_a_notice_from_the_last_item_reaches_the_caller_though_another_thread_draws_it():
    def items():
        yield from range(-20, 0)
        warn("cut short")

    with collected_notices() as notices:
        assert list(in_processes(abs, items(), 2, ordered=True)) == list(range(20, 0, -1))
    assert [notice.text for notice in notices] == ["cut short"]


def test_a_folders_notices_name_a_file_as_the_user_did_and_come_again_on_resuming(cli, tmp_path):
    path = wav(tmp_path / "c" / "a.wav")
    path.write_bytes(path.read_bytes()[:-400])
    grid_file(path.with_suffix(".TextGrid"))
    warning = f"tvqcp: warning: {path.relative_to(tmp_path)}: the file is cut short"
    for _ in range(2):
        assert warning in cli("measure", "c", "-o", "v.csv", "-j", 1).err
