"""One program at a time reads a shared file, changes it and writes it back."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .errors import TvqcpError
from .files import notes_folder

_PATIENCE = 60  # seconds; a large workbook takes a while to write


@contextmanager
def locked(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(notes_folder(path) / f"{path.name[:100]}.lock", timeout=_PATIENCE)
    with ExitStack() as stack:
        try:
            stack.enter_context(lock)
        except Timeout:
            raise TvqcpError(f"{path}: another run of tvqcp holds it; end that one") from None
        except (OSError, NotImplementedError):
            pass  # a read-only folder needs no lock, and some network drives have none
        yield
