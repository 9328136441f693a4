"""Making figures and saving them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import TvqcpError, inform, warn
from ..files import PathLike, atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURE_SUFFIXES = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps")
# Okabe and Ito's colours, without the yellow that vanishes on white. Shapes tell them apart in
# grey.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9")
MARKERS = "os^DvP<>*hXp"
FONT_SIZE = 8
_DPI = 300
_FALLBACKS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Malgun Gothic",
    "PingFang SC",
    "Arial Unicode MS",
)


def new_figure(width: float, height: float, shown: bool = False) -> Figure:
    """In inches. Only a figure that is to be `shown` needs pyplot, and with it a display."""
    if shown:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(width, height), layout="constrained")
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def text_style(texts: Iterable[str] = ()) -> dict[str, Any]:
    """For users' text, which is never mathematics. matplotlib's own font has all of the IPA."""
    known, fallbacks = _fonts()
    lacking = sorted({one for text in texts for one in text if ord(one) not in known and one > " "})
    if lacking and not fallbacks:
        letters, remedy = "".join(lacking[:10]), "install Noto Sans CJK, or relabel"
        warn(f"no font was found for {letters}, so boxes stand there; {remedy}")
    return {"parse_math": False, "family": ["DejaVu Sans", *fallbacks], "size": FONT_SIZE}


def check_picture_name(path: PathLike | None) -> None:
    if path and Path(path).suffix.lower() not in PICTURE_SUFFIXES:
        raise TvqcpError(
            f"{path}: a picture cannot be written with this extension; use .png, .pdf or .svg"
        )


def save_pages(figures: Iterable[Figure], path: PathLike, keep_others: bool = False) -> None:
    """A PDF holds all pages. In other formats, the second is NAME_2, and so on."""
    import matplotlib
    from matplotlib.backends.backend_pdf import PdfPages

    path, kind = Path(path), Path(path).suffix[1:].lower()
    # Journals refuse Type 3 fonts.
    with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
        if kind == "pdf":
            with atomic(path, keep_others=keep_others) as stream, PdfPages(stream) as pages:
                for figure in figures:
                    pages.savefig(figure, dpi=_DPI)
            return
        for number, figure in enumerate(figures, 1):
            page = path if number == 1 else path.with_stem(f"{path.stem}_{number}")
            with atomic(page, keep_others=keep_others or number > 1) as stream:
                figure.savefig(stream, format=kind, dpi=_DPI)
            if number > 1:
                inform(f"page {number} is {page}")


@cache
def _fonts() -> tuple[set[int], list[str]]:
    from matplotlib import font_manager

    installed = {font.name for font in font_manager.fontManager.ttflist}
    own = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    return set(own.get_charmap()), [name for name in _FALLBACKS if name in installed]
