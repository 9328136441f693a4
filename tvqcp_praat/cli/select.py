"""`tvqcp select` and `tvqcp contrast`."""

from pathlib import Path
from typing import Any

import click

from ..files import protect_inputs
from ..vowels.plan import UNITS
from . import options
from .output import put_table

_table_and_output = options.group(
    click.argument("table", type=options.PATH),
    options.output(".csv, .tsv, .xlsx or .Table. [default: standard output]"),
)


@click.command(short_help="Choose a vowel table's rows, and normalise them.")
@_table_and_output
@options.selecting
@options.normalize
def select(table: Path, output: Path | None, **given: Any) -> None:
    """Choose rows, drop excluded tokens, blank doubted formants, and normalise what is left.

    \b
    tvqcp select vowels.csv --without stress=0 --only duration=0.05.. --stop-words en -o kept.csv
    """
    from ..summaries import selecting

    protect_inputs([output], [table, given["stop_words"]])
    put_table(output, selecting.select(table, **given).to_dict("list"), keep_others=True)


@click.command(short_help="Measure how distinct two vowels are.")
@_table_and_output
@click.argument("first")
@click.argument("second")
@click.option("--units", type=options.choice(UNITS), default="hz", help="[default: hz]")
@options.choosing
def contrast(table: Path, output: Path | None, **given: Any) -> None:
    """Give the distance, Pillai's score and Bhattacharyya's affinity of two classes or labels."""
    from ..summaries import contrasts

    protect_inputs([output], [table, given["stop_words"]])
    put_table(output, contrasts.contrast(table, **given).to_dict("list"), keep_others=True)
