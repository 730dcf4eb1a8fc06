"""The geodesy of NetAdjust, usable without QGIS. Lengths are metres and angles radians.

`public.py` lists its names. They load on first use, so that QGIS starts without waiting for scipy.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from .version import version as version

if TYPE_CHECKING:
    from . import formats as formats
    from . import reading as reading
    from . import report as report
    from . import results as results
    from .public import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name.isidentifier() and find_spec(f"{__name__}.{name}") is not None:
            return import_module(f"{__name__}.{name}")
        if name == "__all__" or not name.startswith("__"):
            public = import_module(f"{__name__}.public")
            globals().update({key: getattr(public, key) for key in ("__all__", *public.__all__)})
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return __getattr__("__all__")
