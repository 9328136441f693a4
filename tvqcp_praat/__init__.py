"""Time-varying quasi-closed-phase (TVQCP) formant tracking.

The names in `__init__.pyi` are the public interface; everything else is private. Each is imported
on first use, because every click in Praat starts Python afresh.
"""

import lazy_loader

from .version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
