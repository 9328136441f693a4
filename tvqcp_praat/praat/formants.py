"""Parselmouth's Formant and FormantPath as a Track."""

from ..accepted import PraatObject
from ..errors import TvqcpError
from ..formats import praat_formant
from ..formats.base import TrackFile
from ..tracks import Track
from .exchange import binary_content, class_of


def from_formant(formant: PraatObject) -> Track:
    """Read the Track in a Formant, or along a FormantPath's path.

    Parameters
    ----------
    formant
        A Formant or FormantPath of Parselmouth's, from any analysis.

    Returns
    -------
    Track
        It has no confidence, F0 or voicing, since a Formant holds none.

    Examples
    --------
    >>> sound = tvqcp.synthesize([500, 1500, 2500, 3500, 4500]).sound
    >>> tvqcp.from_formant(sound.to_formant_burg()).n_formants
    5
    """
    readers = {"Formant": praat_formant.read, "FormantPath": praat_formant.read_path}
    if (kind := class_of(formant)) not in readers:
        raise TvqcpError(
            f"a {kind or type(formant).__name__} is not a Formant; for a file use tvqcp.read"
        )
    return readers[kind](TrackFile(f"the {kind}", binary_content(formant)))[""]
