"""The plugin's commands that make or use vowel tables. Each yields the content of its results."""

import subprocess
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import Any

from ..analysis import Tracking
from ..decisions.boundaries import Boundaries
from ..decisions.corrections import Corrections
from ..decisions.hand_tracks import differences, share_unchanged
from ..errors import TvqcpError, inform, warn
from ..formats.registry import read
from ..labels.textgrid import write_grid
from ..measuring.finishing import finished
from ..measuring.opening import lone_origin
from ..processes import start_apart
from ..tables.writing import Columns, save_parts, table_content
from ..tracks import Track
from ..vowels.plan import Plan
from ..vowels.sources import LabelledSource
from ..vowels.table_files import read_vowel_table
from .handed_tables import remember, warn_if_outdated
from .requests import Request

Results = Iterator[bytes]

_PATH_SETTINGS: list[dict[str, bool]] = [
    {},
    {"denoise": False},
    {"compensate": False},
    {"denoise": False, "compensate": False},
]
_MERGES = {"stress": None, "stress and tone": True, "nothing": False}
_MOSTLY, _HARDLY = 0.7, 0.05  # shares of a path's frames that equal our own track


def to_table(request: Request) -> Results:
    """The inputs are a sound or a track, a TextGrid, and perhaps the sound's corrected track."""
    (source, tracking), plan = request.source(), request.plan()
    origin = lone_origin(request.names[0].partition(" ")[2], request.optional_path("speakers"))
    corrected = read(request.inputs[2]) if len(request.inputs) > 2 else None
    grid = None if plan.find else request.inputs[1]
    labelled = LabelledSource(source, grid, plan, tracking, origin)
    if corrected:
        labelled = _as_the_path_was_made(labelled, corrected, grid, request.names[2])
    part = labelled.measured()
    changes = differences(corrected, labelled.track_on(None), part.columns) if corrected else None
    corrections = Corrections(changes, Boundaries(plan, None))
    yield table_content(finished([part], plan, corrections), ".table")


def _as_the_path_was_made(
    labelled: LabelledSource, corrected: Track, grid: str | None, name: str
) -> LabelledSource:
    """Only what the user changed is a correction, so our track needs the settings of theirs."""
    shares = {}
    for changes in _PATH_SETTINGS if labelled.source.audio else _PATH_SETTINGS[:1]:
        tracking = labelled.tracking.changed(**changes)
        tried = LabelledSource(labelled.source, grid, labelled.plan, tracking, labelled.origin)
        shares[tried] = share_unchanged(corrected, tried.track_on(None))
        if shares[tried] > _MOSTLY:
            break
    best = max(shares, key=shares.__getitem__)
    if shares[best] < _HARDLY:
        warn(
            f"{name}: it differs from our track nearly everywhere, so every vowel counts as "
            "corrected; if you did not mean that, make it again from this Sound"
        )
        return next(iter(shares))
    settings = best.tracking.settings
    if off := [n.title() for n in ("denoise", "compensate") if not getattr(settings, n)]:
        inform(f"{name}: it was made with {' and '.join(off)} off, so the table was too")
    return best


def to_textgrid(request: Request) -> Results:
    from ..measuring.annotation import annotated_grid

    (source, tracking), plan = request.source(), request.plan()
    yield write_grid(annotated_grid(source, request.inputs[1], plan, tracking), "binary")


def find_vowels(request: Request) -> Results:
    (source, tracking), plan = request.source(), Plan.of(find=request.values["find"])
    found = LabelledSource(source, None, plan, tracking, lone_origin("")).grid
    if not found.tiers[0].items:
        warn(f"{source.name}: no vowel was found; is it whispered, or silent?")
    yield write_grid(found, "binary")


def measure_folder(request: Request) -> Results:
    from ..corpus.options import CorpusOptions, Task
    from ..corpus.runs import Run

    paths = {key: request.optional_path(key) for key in ("speakers", "save_grids")}
    options = CorpusOptions(request.text("speaker_pattern"), request.text("names"), **paths)
    task = Task(request.plan(), Tracking.of(**request.settings()), options)
    grids, output = request.optional_path("grids"), request.output_path("output")
    run = Run(request.path("folder"), grids, output, task)
    run.measure(None, None, progress=True)
    run.save()
    remember(request.plugin, request.path("output"))
    for failure in run.failures:
        warn(f"NOT MEASURED: {failure}")
    yield table_content(run.parts, ".table")


def compare(request: Request) -> Results:
    from ..evaluation import scores

    shift = "auto" if request.flag("find_shift") else request.number("shift")
    tracks = [read(path) for path in request.inputs]
    track, reference = tracks[::-1] if request.values["reference"] == "first" else tracks
    yield _table(scores.compare(track, reference, shift=shift).to_dict("list"))


def save_table(request: Request) -> Results:
    from ..vowels.table_files import from_praat_table

    columns = from_praat_table(_vowel_table(request))
    save_parts(request.output_path("file"), [columns])
    yield from ()


def read_table(request: Request) -> Results:
    yield _table(read_vowel_table(request.path("file")).to_dict("list"))
    remember(request.plugin, request.path("file"))


def summarize(request: Request) -> Results:
    from ..summaries import means

    flags = {key: request.flag(key) for key in ("merge_stress", "keep_doubtful")}
    options: dict[str, Any] = request.choice() | flags
    yield _table(means.summarize(_vowel_table(request), **options).to_dict("list"))


def vowel_space(request: Request) -> Results:
    from ..summaries import space

    options: dict[str, Any] = {key: request.text(key) for key in ("corners", "alphabet")}
    options |= request.choice() | {"keep_doubtful": request.flag("keep_doubtful")}
    yield _table(space.vowel_space(_vowel_table(request), **options).to_dict("list"))


def vowel_chart(request: Request) -> Results:
    from ..figures.chart_data import Chart
    from ..figures.chart_looks import Look
    from ..summaries.choosing import Choice
    from .drawings import chart_marks

    texts: dict[str, Any] = {key: request.text(key) for key in ("layers", "limits", "rename")}
    title = request.values.get("title", "auto").strip()
    look = Look.of(title=None if title == "auto" else title, grey=request.flag("grey"), **texts)
    merges = _MERGES[request.values.get("merge", "stress")]
    options = request.values["units"], request.flag("keep_doubtful"), merges
    chart = Chart(_vowel_table(request), Choice.of(**request.choice()), look, *options)
    yield _table(chart_marks(chart, request.values["speaker"].strip()))


def select(request: Request) -> Results:
    from ..summaries import selecting

    options = {key: request.choice()[key] for key in ("only", "without", "stop_words")}
    options["normalize"] = request.plan().normalize
    options["keep_doubtful"] = request.flag("keep_doubtful")
    yield _table(selecting.select(_vowel_table(request), **options).to_dict("list"))


def contrast(request: Request) -> Results:
    from ..summaries import contrasts

    options: dict[str, Any] = request.choice() | {"keep_doubtful": request.flag("keep_doubtful")}
    options["units"] = request.values["units"]
    first, second = (request.values[key].strip() for key in ("first", "second"))
    found = contrasts.contrast(_vowel_table(request), first, second, **options)
    yield _table(found.to_dict("list"))


def review(request: Request) -> Results:
    """The server runs by itself, so that Praat stays usable. It ends once its page is closed."""
    command = "tvqcp_praat", "review", "--until-closed", str(request.path("table"))
    with TemporaryFile() as messages:
        server = start_apart(*command, stdout=subprocess.PIPE, stderr=messages)
        if not server.stdout or not (address := server.stdout.readline().decode().strip()):
            server.wait()
            messages.seek(0)
            printed = messages.read().decode(errors="replace").strip()
            raise TvqcpError(printed.rpartition("error: ")[2])
    # A script is told too, since without a browser there is no other way to the page.
    warn(f"the review is open in your browser, at {address}")
    yield from ()


def _vowel_table(request: Request) -> str:
    warn_if_outdated(request.plugin, request.inputs[0])
    return request.inputs[0]


def _table(columns: Columns) -> bytes:
    return table_content([columns], ".table")


COMMANDS = {
    command.__name__: command
    for command in (
        *(to_table, to_textgrid, find_vowels, measure_folder, compare, review),
        *(save_table, read_table, summarize, vowel_space, vowel_chart, select, contrast),
    )
}
