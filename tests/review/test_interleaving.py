"""Two tabs, a spreadsheet and `measure` act in a random order, beside a model of what must hold."""

import csv
import io
import random
from dataclasses import dataclass, replace

import pytest
from support import flat_track, grid_file, tier

import tvqcp_praat as tvqcp
from tvqcp_praat.review.session import Session
from tvqcp_praat.vowels.table_files import read_vowel_table

COUNT = 4


@dataclass(frozen=True)
class Said:
    """A decision, and the end that its vowel had when it was made."""

    review: str = ""
    label: str = ""
    end: float = 0.0


class World:
    def __init__(self, folder, cli):
        self.folder, self.cli, self.file = folder, cli, folder / "v.review.csv"
        tvqcp.write(flat_track(), folder / "a.npz")
        self.ends, self.said = [0.2 * n + 0.1 for n in range(COUNT)], [Said()] * COUNT
        self.changes = [0] * COUNT  # how often the page has changed each
        self.steps, self.spreadsheet = [], None
        self.measure()
        self.session = Session(folder / "v.csv")
        self.tabs = [self.seen(), self.seen()]

    def seen(self):
        state, _ = self.session.overview()
        marks = [state["decided"].get(n, [""])[-1] for n in range(COUNT)]
        return state["generation"], marks, list(self.said), list(self.ends)

    def measure(self, _=None):
        spans = [(0.2 * n, end, "a") for n, end in enumerate(self.ends)]
        grid_file(self.folder / "a.TextGrid", tier("phones", *spans))
        assert self.cli("measure", "a.npz", "-o", "v.csv").status == 0
        self.check_table()

    def move_boundary(self, draw):
        self.ends[draw.randrange(COUNT)] += 0.004
        self.steps = []
        self.measure()

    def reload(self, draw):
        self.session.keep_up()
        self.tabs[draw.randrange(2)] = self.seen()

    def restart(self, _):
        self.session.close()
        self.session, self.steps = Session(self.folder / "v.csv"), []
        self.tabs = [self.seen(), self.seen()]

    def decide(self, draw):
        tab, n = draw.randrange(2), draw.randrange(COUNT)
        generation, marks, said, ends = self.tabs[tab]
        action = draw.choice(["accept", "exclude", "clear", "label"])
        request = {"action": action, "label": draw.choice("eio"), "generation": generation}
        try:
            step = self.session.decide(n, request | {"seen": marks[n]})
        except tvqcp.TvqcpError:
            assert self.tabs[tab][:2] != self.seen()[:2]
            self.tabs[tab] = self.seen()
            return
        assert ends == self.ends and self.holding(n, said[n]) == self.holding(n, self.said[n])
        old = self.holding(n, self.said[n])
        new = {
            "accept": replace(old, review="accepted"),
            "exclude": replace(old, review="excluded"),
            "label": replace(old, review=old.review or "corrected", label=request["label"]),
        }.get(action)
        new = replace(new, end=self.ends[n]) if new else Said()
        self.steps.append((step, n, self.said[n], new))
        self.said[n] = new
        self.changes[n] += 1
        self.tabs[tab] = self.seen()

    def undo(self, draw):
        if not self.steps:
            return
        step, n, before, after = self.steps.pop(draw.randrange(len(self.steps)))
        try:
            self.session.undo(step)
        except tvqcp.TvqcpError:
            return
        assert replace(self.said[n], end=0) == replace(after, end=0)
        self.said[n] = before
        self.changes[n] += 1

    def open_spreadsheet(self, _):
        self.session.keep_up()
        if any(one.review for one in self.said):
            text = self.file.read_text("utf-8-sig")
            rows = list(csv.DictReader(io.StringIO(text), delimiter=text[len("file")]))
            self.spreadsheet = rows, list(self.changes)

    def save_spreadsheet(self, draw):
        """The user deletes a row or excludes a vowel there, unless the page changed it since."""
        if not self.spreadsheet:
            return
        (rows, changes), self.spreadsheet = self.spreadsheet, None
        titles, row = list(rows[0]), draw.choice(rows)
        n = int(float(row["time"]) / 0.2)
        if changes[n] == self.changes[n] and len(rows) > 1 and draw.random() < 0.5:
            rows.remove(row)
            self.said[n] = Said()
        elif changes[n] == self.changes[n]:
            row["decision"], self.said[n] = "excluded", replace(self.said[n], review="excluded")
        with open(self.file, "w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, titles, delimiter=draw.choice(",;"))
            writer.writeheader()
            writer.writerows(rows)

    def write_table(self, _):
        self.session.keep_up(at_once=True)
        assert not self.session.trouble
        self.check_table()

    def holding(self, n, said):
        """A decision holds only between the boundaries that were seen."""
        return said if said.end == self.ends[n] else Said()

    def check_table(self):
        table = read_vowel_table(self.folder / "v.csv")
        for n, row in table.iterrows():
            said = self.holding(n, self.said[n])
            review = "corrected" if said.label and said.review != "excluded" else said.review
            assert (row["review"], row["label"]) == (review, said.label or "a")
            assert row["F2"] == pytest.approx(2000 - 500 * (0.2 * n + self.ends[n]) / 2)
            assert ("boundaries moved" in row["doubt"]) == (said != self.said[n])


WEIGHTS = {
    World.decide: 10,
    World.undo: 2,
    World.reload: 2,
    World.open_spreadsheet: 2,
    World.save_spreadsheet: 3,
    World.write_table: 2,
    World.measure: 1,
    World.move_boundary: 1,
    World.restart: 0.5,
}


@pytest.mark.parametrize("seed", range(8))
def test_no_decision_is_lost_and_none_is_applied_to_what_was_not_seen(cli, tmp_path, seed):
    draw, world = random.Random(seed), World(tmp_path, cli)
    for act in draw.choices(list(WEIGHTS), list(WEIGHTS.values()), k=70):
        act(world, draw)
    world.write_table(draw)
    world.session.close()
    world.measure()
    assert not list(tmp_path.glob("*review.kept*"))
