"""`tvqcp measure` and `tvqcp annotate`."""

from pathlib import Path
from typing import Any

import click

from ..errors import TvqcpError
from ..files import check_picture_name, protect_inputs
from ..vowels.plan import STATISTICS
from . import options
from .output import destination, finish_batch

_source_and_grid = options.group(
    click.argument("source", type=options.PATH),
    click.argument("grid", required=False, type=options.PATH),
)


@click.command(cls=options.Command, short_help="Make a vowel table.")
@_source_and_grid
@options.output(".csv, .tsv, .xlsx or .Table. [default: standard output]")
@options.intervals
@options.vowels
@click.option("--bins", type=int, help="Measure in this many equal parts instead.")
@options.one_of("--statistic", STATISTICS, "What a bin reports. [default: mean]")
@click.option("--dct", type=int, help="Give this many DCT coefficients instead.")
@options.flag("--full-track", "Give every frame instead.")
@click.option("--min-duration", type=float, help="Leave out vowels shorter than so many seconds.")
@options.flag("--wide", "Give one row for each vowel.")
@options.flag("--bark", "Add columns in Bark.")
@options.normalize
@options.text("--classes", "labov|wells|FILE", "Rules for the column vowel_class.")
@options.text("--word-tier", "TEXT", "The tier of words, if it has an unusual name.")
@options.several("--extra-tier", "TEXT", "A tier that is to become a column; repeatable.")
@options.path("--speakers", "A table of file and speaker, and perhaps tier and channel.")
@options.text("--names", "TEMPLATE", "What the files' names hold, as in '{speaker}_{label}'.")
@options.text(
    "--speaker-pattern", "TEXT", "A regular expression that finds the speaker in a file's path."
)
@options.path("--save-grids", "A folder for TextGrids of the vowels that --find found.")
@options.path("--review", "Decisions to apply. [default: NAME.review.csv beside the output]")
@options.path("--plot", "Draw each speaker's vowel chart in this picture.")
@options.batch
@options.engine
def measure(
    source: Path,
    grid: Path | None,
    output: Path | None,
    plot: Path | None,
    jobs: int | None,
    scheduler: str | None,
    **given: Any,
) -> int:
    """Make a vowel table from a recording, a track or a folder.

    GRID is the label file, or the folder of them, if it does not lie beside the recordings.
    """
    from ..corpus.options import Task
    from ..corpus.runs import Run
    from ..tables.writing import write_parts

    protect_inputs([output, plot], [source, grid])
    check_picture_name(plot)
    run = Run(source, grid, output, Task.of(**given))
    run.measure(jobs, scheduler, progress=True)
    if output:
        run.save()
    else:
        with destination(None) as stream:
            write_parts(stream, ".csv", run.parts)
    if plot:
        import pandas

        from ..figures.charts import chart_pages
        from ..figures.pages import save_pages

        table = pandas.concat(map(pandas.DataFrame, run.parts))
        save_pages(chart_pages(table), plot, keep_others=source.is_dir())
    return finish_batch(run.n_files, run.n_reused, run.failures) if source.is_dir() else 0


@click.command(cls=options.Command, short_help="Add formant tiers to a TextGrid.")
@_source_and_grid
@options.output("The new TextGrid, or a folder for many.")
@options.path("--review", "Decisions whose mends the copies are to have.")
@options.intervals
@options.vowels
@options.engine
def annotate(source: Path, grid: Path | None, output: Path | None, **given: Any) -> int:
    """Add formant tiers to a copy of a TextGrid, or make one, from a recording or track.

    Given a folder, it copies each recording's TextGrid.
    """
    from ..corpus.annotating import annotate_file, annotate_folder
    from ..corpus.options import Task

    task = Task.of(**given)
    if source.is_dir():
        if output is None or output.is_file() or output.suffix.lower() == ".textgrid":
            raise TvqcpError(f"{source}: its copies need a folder; name a new one with -o")
        count, failures = annotate_folder(source, grid, output, task)
        return finish_batch(count, 0, failures)
    protect_inputs([output], [source, grid, task.options.review], is_textgrid=True)
    if grid is None and not task.plan.find and output and output.is_file():
        raise TvqcpError(
            f"{output}: this may hold your labels; give it as the TextGrid to add to, "
            "or use a new name"
        )
    content = annotate_file(source, grid, task)
    with destination(output, is_textgrid=True, keep_others=True) as stream:
        stream.write(content)
    return 0
