"""A figure whose text stays text, however it is saved."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure

# Journals refuse Type 3 fonts, and an SVG's text would else become outlines.
TEXT_AS_TEXT = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}


class TextFigure(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(TEXT_AS_TEXT):
            super().savefig(*arguments, **options)
