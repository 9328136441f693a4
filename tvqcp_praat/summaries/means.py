"""A vowel table summed up for each speaker and vowel."""

import pandas

from ..accepted import PathLike
from ..errors import inform
from ..labels.marks import vowels_of
from ..vowels.columns import POSITIONS, column_of, formants_among, parsed
from .choosing import By, Choice, Only
from .tokens import COUNTS, as_written, counted, long_rows, middle_rows, tell_left_out
from .trajectories import with_trajectory_lengths


def summarize(
    table: pandas.DataFrame | PathLike,
    *,
    merge_stress: bool = False,
    keep_doubtful: bool = False,
    by: By = None,
    only: Only = None,
    pool: bool = False,
    without: Only = None,
    stop_words: PathLike | None = None,
) -> pandas.DataFrame:
    """Sum up each speaker's vowels.

    Parameters
    ----------
    table
        From `measure`, or its file. Each token counts once, by its row nearest to its middle.
    merge_stress
        Take IY1 and IY0, or a1 and a4, as one vowel. AH0 stays apart, since it is schwa.
    keep_doubtful
        Count the doubted formants too. Excluded tokens never count.
    by
        Columns, such as "session" or "point", whose values are summed up apart.
    only, without, stop_words
        The rows that count, as for `select`.
    pool
        Take the speakers as one, called `all`. Each token counts alike, whoever said it.

    Returns
    -------
    pandas.DataFrame
        A row for each speaker and vowel, or class. F1 and F2 both counted in `n` tokens, and not in
        `n_doubtful` and `n_excluded`. The duration, F0 and each formant have a `_mean`, a `_median`
        and a sample standard deviation `_sd`, and each formant its own count `_n`.

    Examples
    --------
    >>> table = tvqcp.measure("examples/talk.wav", labels="vowels")
    >>> means = tvqcp.summarize(table, keep_doubtful=True)
    >>> int(means["n"].sum())
    12
    """
    choice = Choice.of(by, only, pool, without, stop_words)
    rows = long_rows(table, vowels_of if merge_stress else as_written, keep_doubtful, choice)
    by = choice.columns(rows)
    averaged = (name for name in rows if column_of(name).averaged and not parsed(name).is_measured)
    values = {name: counted(rows, name) for name in averaged if name not in by}
    if rows["_token"].duplicated().any() and not set(by) & set(POSITIONS):
        inform("each token counts by its point nearest to the middle; --by point gives all of them")
    if rows["_token"].duplicated().any() and {"point", "bin"} & set(rows):
        course = rows.filter(["point", "bin"]).to_dict("list")
        course |= {"interval": rows["_token"].tolist(), "F1": values["F1"], "F2": values["F2"]}
        values["trajectory_length"] = with_trajectory_lengths(course)["trajectory_length"]
    tokens = middle_rows(rows.assign(**values), by)
    tell_left_out(tokens)
    keys = ["speaker", *by, "_vowel"]
    groups = tokens.groupby(keys, dropna=False)
    statistics = groups[list(values)].agg(["mean", "median", "std"])
    statistics.columns = [f"{name}_{kind.replace('std', 'sd')}" for name, kind in statistics]
    counts = groups[formants_among(values)].count().add_suffix("_n")
    columns = [one.reset_index(drop=True) for one in (statistics, counts)]
    summary = choice.in_order(groups[COUNTS].sum().reset_index().join(columns), keys)
    if "vowel_class" in rows and "label" not in by:  # for scripts that read the column label
        summary.insert(len(keys), "label", summary["_vowel"])
    return summary.rename(columns={"_vowel": "vowel_class" if "vowel_class" in rows else "label"})
