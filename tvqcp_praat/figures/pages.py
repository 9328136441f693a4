"""Making figures and saving them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from ..errors import TvqcpError, inform, listed, warn
from ..files import PathLike, atomic

MARKERS = "os^DvP<>*hXp"
FONT_SIZE = 8
_DPI = 300
_OF_SYSTEMS = ("Microsoft YaHei", "Malgun Gothic", "PingFang SC", "Arial Unicode MS")
_FALLBACKS = ("Noto Sans CJK SC", "Noto Sans CJK JP", *_OF_SYSTEMS)
# Journals refuse Type 3 fonts, and an SVG's text would else become outlines.
_TEXT_AS_TEXT = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}


class TextFigure(Figure):
    """Its text stays text, however it is saved."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(_TEXT_AS_TEXT):
            super().savefig(*arguments, **options)


def new_figure(
    width: float, height: float, shown: bool = False, layout: str = "constrained"
) -> Figure:
    """In inches. Only a figure that is to be `shown` needs pyplot, and with it a display."""
    if shown:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(width, height), layout=layout, FigureClass=TextFigure)
    return TextFigure((width, height), layout=layout)


def text_style(texts: Iterable[str] = (), font: str | None = None) -> dict[str, Any]:
    """For users' text, which is never mathematics. matplotlib's own font has all of the IPA."""
    known, fallbacks = _fonts()
    lacking = sorted({one for text in texts for one in text if ord(one) not in known and one > " "})
    if lacking and not fallbacks and not font:
        letters, remedy = "".join(lacking[:10]), "install Noto Sans CJK, or name a --font"
        warn(f"no font was found for {letters}, so boxes stand there; {remedy}")
    families = [*([_family(font)] if font else []), "DejaVu Sans", *fallbacks]
    return {"parse_math": False, "family": families, "size": FONT_SIZE}


@cache
def _family(font: str) -> str:
    manager = font_manager.fontManager
    installed = {one.name.casefold(): one.name for one in manager.ttflist}
    if font.casefold() in installed:
        return str(installed[font.casefold()])
    # matplotlib's list of fonts is from its first run, and lacks those installed since.
    for path in [font] if os.path.isfile(font) else font_manager.findSystemFonts():
        with suppress(OSError, RuntimeError, ValueError):
            name = font_manager.get_font(path).family_name
            if path == font or name.casefold() == font.casefold():
                manager.addfont(path)
                installed[font.casefold()] = name
    if font.casefold() not in installed:
        near = get_close_matches(font, list(installed.values()), 3, 0)
        raise TvqcpError(f"no font is called {font!r}; give its file, or one like {listed(near)}")
    return str(installed[font.casefold()])


def save_pages(figures: Iterable[Figure], path: PathLike, keep_others: bool = False) -> None:
    """A PDF holds all pages. In other formats, the second is NAME_2, and so on."""
    path, kind = Path(path), Path(path).suffix[1:].lower()
    with matplotlib.rc_context(_TEXT_AS_TEXT):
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
    installed = {font.name for font in font_manager.fontManager.ttflist}
    own = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    return set(own.get_charmap()), [name for name in _FALLBACKS if name in installed]
