"""Importing the user's own modules, so that their components register themselves."""

import sys
import traceback
from collections.abc import Mapping
from importlib import import_module, invalidate_caches
from pathlib import Path
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.valid import as_list


def import_plugins(config: Mapping[str, Any]) -> None:
    """Each is a module's name, which is also looked for in the working folder, or the path of a Python file."""
    for plugin in map(str, as_list(config["plugins"] or None)):
        path = user_path(plugin).resolve()
        _import(plugin, *((path.stem, path.parent) if path.suffix == ".py" else (plugin, Path.cwd())))
        origin = getattr(sys.modules.get(path.stem), "__file__", None)
        if path.suffix == ".py" and Path(origin or "").resolve() != path:
            raise InputError(f"The plugin {plugin} has the name of another module. Rename your file.")


def _import(plugin: str, module: str, folder: Path) -> None:
    sys.path.append(str(folder))
    invalidate_caches()  # the file may be newer than this process
    try:
        import_module(module)
    except InputError:
        raise
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
            raise InputError(
                f"The plugin {plugin} is not found. Give a module in the working folder, an installed one, "
                "or the path of a .py file."
            ) from None
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f" in line {place.lineno} of {place.filename}" * (not isinstance(error, SyntaxError))
        raise InputError(f"The plugin {plugin} fails{where}. {type(error).__name__}: {error}. Mend that.") from None
    finally:
        sys.path.pop(len(sys.path) - 1 - sys.path[::-1].index(str(folder)))
