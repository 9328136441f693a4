"""What the commands print."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..files import atomic


def say(message: str) -> None:
    click.echo(f"tvqcp: {message}", err=True)


@contextmanager
def destination(
    path: Path | None, is_textgrid: bool = False, keep_others: bool = False
) -> Iterator[BinaryIO]:
    """The file, or standard output in UTF-8 whatever the console's code page."""
    if path:
        with atomic(path, is_textgrid, keep_others) as stream:
            yield stream
    else:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()


def put_table(path: Path | None, columns: dict[str, list[Any]], keep_others: bool = False) -> None:
    from ..tables.writing import table_content, table_suffix

    content = table_content([columns], table_suffix(path))
    with destination(path, keep_others=keep_others) as stream:
        stream.write(content)


def finish_batch(total: int, reused: int, failures: Sequence[str]) -> int:
    """Report on a folder, and give the exit status."""
    for failure in failures:
        say(f"error: {failure}")
    earlier = f" ({reused} by an earlier run)" if reused else ""
    say(f"{total - len(failures)} of {total} files done{earlier}")
    return 1 if failures else 0
