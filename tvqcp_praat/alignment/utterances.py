"""What a transcript of any format becomes."""

import math
from typing import NamedTuple


class Utterance(NamedTuple):
    text: str
    start: float = math.nan  # NaN in a transcript with no times
    end: float = math.nan
    speaker: str = ""

    @property
    def is_timed(self) -> bool:
        return not math.isnan(self.start)
