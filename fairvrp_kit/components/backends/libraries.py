"""Which solver library python-mip has loaded, and whether it will do.

python-mip takes the library named by an environment variable, else that of an installed highspy of any age, and only
then that of highsbox, on which we depend.
"""

import logging
import os
from collections.abc import Container
from importlib import import_module
from pathlib import Path
from types import ModuleType

from fairvrp_kit.errors import InputError

OLDEST_HIGHS = (1, 10)  # as for highsbox in pyproject.toml
HIGHS_VARIABLE, CBC_VARIABLE = "PMIP_HIGHS_LIBRARY", "PMIP_CBC_LIBRARY"


def highs_bindings() -> ModuleType:
    # python-mip warns when it falls back on highsbox, and logs the failure that we report below.
    logging.getLogger("mip.highs").setLevel(logging.CRITICAL)
    bindings = import_module("mip.highs")
    if not bindings.has_highs:
        raise InputError(f"The HiGHS library could not be loaded. {_highs_cure(bindings)}, or use backend=cbc.")
    if (version := _highs_version(bindings)) < OLDEST_HIGHS:
        raise InputError(
            f"python-mip loaded HiGHS {_dotted(version) or 'of an early version'} from {_highs_source(bindings)}, "
            f"and {_dotted(OLDEST_HIGHS)} or later is needed. {_highs_cure(bindings)}, or use backend=cbc."
        )
    return bindings


def cbc_bindings() -> ModuleType:
    logging.getLogger("mip.cbc").setLevel(logging.CRITICAL)
    bindings = import_module("mip.cbc")
    if not bindings.has_cbc:
        cure = f"Unset {CBC_VARIABLE}" if CBC_VARIABLE in os.environ else "Run pip install --force-reinstall cbcbox"
        raise InputError(f"The CBC library could not be loaded. {cure}, or use backend=highs.")
    return bindings


def library_versions(backends: Container[str]) -> dict[str, str]:
    """What a result's `versions` must add or correct, so that it names the library that ran."""
    if "highs" in backends:
        bindings = highs_bindings()
        source = _highs_source(bindings)
        ran = {"highs": _dotted(_highs_version(bindings)), "highs_library": source}
        return ran if source == "highsbox" else ran | {"highsbox": "unused"}
    if "cbc" in backends and CBC_VARIABLE in os.environ:
        return {"cbc_library": os.environ[CBC_VARIABLE], "cbcbox": "unused"}
    return {}


def _highs_version(bindings: ModuleType) -> tuple[int, ...]:
    """Empty for a library from before these functions."""
    library = bindings.highslib
    try:
        return library.Highs_versionMajor(), library.Highs_versionMinor(), library.Highs_versionPatch()
    except AttributeError:
        return ()


def _highs_source(bindings: ModuleType) -> str:
    """The package that holds the library, or else its path."""
    file = getattr(bindings, "libfile", "highsbox")  # not set where neither package could be imported
    if file == os.environ.get(HIGHS_VARIABLE):
        return str(file)
    return "highspy" if Path(file).parent.name == "highspy" else "highsbox"


def _highs_cure(bindings: ModuleType) -> str:
    source = _highs_source(bindings)
    return f"Run pip install --upgrade {source}" if source in ("highspy", "highsbox") else f"Unset {HIGHS_VARIABLE}"


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
