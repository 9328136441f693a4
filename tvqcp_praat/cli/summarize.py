"""`tvqcp summarize`."""

from pathlib import Path
from typing import Any

import click

from ..files import check_picture_name, protect_inputs
from ..labels.symbols import ALPHABETS
from . import options
from .output import put_table


@click.command(short_help="Give each speaker's vowel means and vowel space.")
@click.argument("table", type=options.PATH)
@options.output("A table of each vowel's means. [default: standard output]")
@options.path("--space", "Also write a table of each speaker's vowel space.")
@options.path("--plot", "Also draw the vowel charts in this picture.")
@options.flag("--merge-stress", "Take IY1 and IY0, or a1 and a4, as one vowel.")
@options.text("--corners", "i,a,u", "Your labels for /i a u/ or /i ae a u/. [default: recognised]")
@options.one_of("--alphabet", ALPHABETS, "For recognising the corners. [default: found]")
@options.choosing
def summarize(
    table: Path,
    output: Path | None,
    space: Path | None,
    plot: Path | None,
    merge_stress: bool,
    corners: str | None,
    alphabet: str | None,
    **chosen: Any,
) -> None:
    """Sum up a vowel table: count, mean, median and spread for each speaker and vowel."""
    from ..summaries import means
    from ..summaries.space import vowel_space
    from ..vowels.table_files import read_vowel_table

    protect_inputs([output, space, plot], [table, chosen["stop_words"]])
    check_picture_name(plot)
    rows = read_vowel_table(table)
    put_table(output, means.summarize(rows, merge_stress=merge_stress, **chosen).to_dict("list"))
    if space:
        areas = vowel_space(rows, corners=corners, alphabet=alphabet, **chosen)
        put_table(space, areas.to_dict("list"))
    if plot:
        from ..figures.charts import chart_pages
        from ..figures.pages import save_pages

        save_pages(chart_pages(rows, merge_stress=merge_stress, **chosen), plot)
