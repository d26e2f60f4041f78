"""Composing a run's configuration with Hydra."""

import copy
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, cast

import hydra
from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException
from yaml import YAMLError

from fairvrp_kit.config.hydra_state import own_hydra
from fairvrp_kit.config.stand_ins import FAMILIES_BY_NAME, OTHER_FAMILIES, stand_ins, without_files
from fairvrp_kit.errors import OR_PLUGINS, InputError, listed, suggest
from fairvrp_kit.formats.bundled import bundled

Config = dict[str, Any]

CONF = bundled("conf")
CONF_FILE = CONF / "config.yaml"
_HEURISTIC_SLOTS = ("preview", "start", "beside", "finish")
# Only some algorithms set these, so Hydra must be told to add them where they are missing.
_OPTIONAL_KEYS = (*_HEURISTIC_SLOTS, "beside_customers", "unaided_customers", "work_limit", "turn_limit")
_ADD_HEADER = "Make the first line of its file: # @package _global_"


def compose(overrides: Sequence[str], keys: Mapping[str, Any], config_dir: Path | None) -> Config:
    """The configuration as plain data, with `keys` laid over it."""
    criteria = {family: _by_name(keys[family]) for family in FAMILIES_BY_NAME if family in keys}
    chosen = [f"{family}=[{','.join(map(quoted, names))}]" for family, names in criteria.items() if names]
    if keys.get("plugins"):
        chosen.append("plugins=null")  # its presence lets components do without files
    config = compose_with_hydra([*overrides, *chosen], config_dir)
    algorithm = config.pop("hydra")["runtime"]["choices"].get("algorithm")
    keys = dict(keys)
    config = settled(config, algorithm)
    with config_errors(config_dir):
        for key in keys:
            if key in _HEURISTIC_SLOTS and isinstance(keys[key], str | list | tuple):
                raise _not_by_name(key, _by_name(keys[key]))
            if key == "experiment":
                raise InputError("An experiment is a sweep. Run it on the command line, as +experiment=NAME.")
            if key not in {*config, *known_keys(), *_OPTIONAL_KEYS}:
                raise InputError(f"There is no key '{key}'. {suggest(key, config)}")
        for family, given in criteria.items():
            if given:  # the settings in a component's file fill in for those that are not given
                in_files = _by_name(config[family])
                keys[family] = {name: in_files.get(name, {}) | settings for name, settings in given.items()}
        resolved = plain(OmegaConf.create(config | keys)) if "${" in repr(config) else config
    return settled(resolved | keys, algorithm)


def settled(config: Config, algorithm: str | None) -> Config:
    """With the algorithm's name, `no` as false, and the objective as a plain name unless it has settings."""
    if isinstance(misplaced := config.get("algorithm"), Mapping) and misplaced:
        raise InputError(f"The algorithm {algorithm} would have no effect on {', '.join(misplaced)}. {_ADD_HEADER}")
    if missing := {key for key in known_keys() - config.keys() if not (CONF / key).is_dir()}:
        raise InputError(f"The configuration lacks {listed(sorted(missing))}. Give each a value, as in {CONF_FILE}.")
    objective = config["objective"]
    if isinstance(objective, Mapping) and len(objective) == 1 and not any(objective.values()):
        (objective,) = objective
    switched_off = {
        key: False
        for key in ("report", "stats", "certify", "tree_file")
        if str(config.get(key)).lower() in ("no", "off", "none")
    }
    return {"algorithm": None} | config | switched_off | {"algorithm": algorithm, "objective": objective}


def _by_name(chosen: object) -> dict[str, Config]:
    """Settings by name, from a name, a list of names or a mapping. Empty for anything else, which is refused later."""
    if isinstance(chosen, str | list | tuple):
        chosen = dict.fromkeys([chosen] if isinstance(chosen, str) else map(str, chosen))
    if not isinstance(chosen, Mapping) or not all(isinstance(each or {}, Mapping) for each in chosen.values()):
        return {}
    return {str(name): dict(settings or {}) for name, settings in chosen.items()}


def compose_with_hydra(overrides: Sequence[str], config_dir: Path | None) -> Config:
    """Unresolved, and with Hydra's own settings."""
    overrides = [_as_deletion(respelt(override)) for override in overrides]
    fileless = without_files(overrides, (CONF, config_dir or CONF))
    if config_dir is not None:
        check_config_dir(config_dir)
        overrides.append(f"hydra.searchpath=[{quoted(f'file://{config_dir.resolve()}')}]")
    # Composing takes longer than many solves. Bundled files do not change, but a user's may.
    own_files = any("hydra.searchpath" in override for override in overrides)
    with config_errors(config_dir):
        return copy.deepcopy((_compose.__wrapped__ if own_files else _compose)(tuple(overrides), fileless))


def plain(config: DictConfig) -> Config:
    return cast(Config, OmegaConf.to_container(config, resolve=True))


def respelt(override: str) -> str:
    """The same in Hydra's words, which have a + only before a key that has no default."""
    key, _, value = override.lstrip("+").partition("=")
    if key in _HEURISTIC_SLOTS and value != "null" and not value.startswith("{"):
        raise _not_by_name(key, re.findall(r"\w+", value))
    if key in _OPTIONAL_KEYS:
        return f"++{override.lstrip('+')}"
    return override.lstrip("+") if key in known_keys() else override


def _not_by_name(slot: str, names: Iterable[str]) -> InputError:
    return InputError(
        f"{slot} holds heuristics with their settings. To choose them by name, give the override "
        f"'heuristics@{slot}=[{','.join(names)}]', with a + in front if the algorithm has no {slot}."
    )


def _as_deletion(override: str) -> str:
    """Hydra leaves a group out by `~bound`, and fails on `bound=null`. Both spellings mean the same here."""
    key, _, value = override.partition("=")
    is_group = key in known_keys() and (CONF / key).is_dir()
    return f"~{key}" if is_group and value == "null" else override


def quoted(text: str) -> str:
    """Any text as one value of Hydra's override grammar."""
    text = re.sub(r"(\\*)\$\{", r"\1\1\\${", text)
    return "'" + re.sub(r"(\\*)('|\Z)", lambda found: 2 * found[1] + ("\\'" if found[2] else ""), text) + "'"


@cache
def known_keys() -> frozenset[str]:
    """The top-level keys and config groups."""
    text = CONF_FILE.read_text(encoding="utf-8")
    groups = {folder.name for folder in CONF.iterdir() if folder.is_dir()}
    return frozenset(groups.union(re.findall(r"^(\w+):", text, flags=re.MULTILINE)) - {"defaults", "hydra"})


def check_config_dir(config_dir: Path) -> None:
    if not config_dir.is_dir():
        raise InputError(f"The config folder {config_dir} does not exist. Check the path.")
    # Hydra would silently prefer a bundled file of the same name.
    for file in config_dir.glob("*/*.yaml"):
        if config_dir.resolve() != CONF and (CONF / file.relative_to(config_dir)).is_file():
            raise InputError(f"{file} has the name of a bundled config, which would win. Rename your file.")


@contextmanager
def config_errors(config_dir: Path | None) -> Iterator[None]:
    """Turn Hydra's complaints into ours."""
    try:
        yield
    except MissingConfigException as error:
        group, _, name = (error.missing_cfg_file or "").rpartition("/")
        options = [file.stem for root in (CONF, config_dir or CONF) for file in (root / group).glob("*.yaml")]
        hint = suggest(name, {*options, *(error.options or ())})
        own = f" One of your own needs the file {group}/{name}.yaml in your config folder." if group else ""
        own += f" {OR_PLUGINS}" * (group in OTHER_FAMILIES)
        raise InputError(f"There is no {group or 'config'} '{name}'. {hint}{own}") from None
    except (HydraException, OmegaConfBaseException, YAMLError) as error:
        if unknown := re.search(r"Could not override '([\w./@]+)'", str(error)):
            key = unknown[1]
            if misplaced := re.search(r"@(algorithm|experiment)\.", key):
                raise InputError(f"The {misplaced[1]} cannot override {key.partition('@')[0]}. {_ADD_HEADER}") from None
            raise _unknown_key(key) from None
        cause = f" ({error.__cause__})" if isinstance(error.__cause__, OmegaConfBaseException) else ""
        reason = " ".join(f"{error}{cause}".split("See https")[0].split())
        raise InputError(f"The configuration is not valid: {reason}. See --help for the forms.") from None


def _unknown_key(key: str) -> InputError:
    top, is_dotted, _ = key.partition(".")
    keys = known_keys().union(_OPTIONAL_KEYS)
    if "@" in key:
        return InputError(f"The algorithm has no list {key} to replace. To add one, write +{key}=[...].")
    if is_dotted and top in keys:
        return InputError(
            f"This configuration has no setting '{key}'. A part has settings only once the algorithm includes it, "
            f"as --cfg job shows. {suggest(key, _dotted_keys(_compose(())))}"
        )
    return InputError(f"There is no key '{key}'. {suggest(top, keys)}")


def _dotted_keys(config: Mapping[str, Any]) -> Iterator[str]:
    for key, value in config.items():
        yield key
        if isinstance(value, Mapping):
            yield from (f"{key}.{inner}" for inner in _dotted_keys(value))


@lru_cache(maxsize=256)
def _compose(overrides: tuple[str, ...], fileless: tuple[tuple[str, str], ...] = ()) -> Config:
    with own_hydra(CONF), stand_ins(fileless), hydra.initialize_config_dir(str(CONF), version_base="1.3"):
        composed = hydra.compose("config", list(overrides), return_hydra_config=True)
    return cast(Config, OmegaConf.to_container(composed))
