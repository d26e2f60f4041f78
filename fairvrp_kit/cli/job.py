"""One run of a sweep."""

import traceback
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from hydra.core.hydra_config import HydraConfig

from fairvrp_kit.api.request import make_request
from fairvrp_kit.cli.tasks import perform, registered_components
from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.defaults import AUTO, with_default_limit
from fairvrp_kit.config.plugins import import_plugins
from fairvrp_kit.config.reading import read_instance
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.addresses import ADDRESS_KEYS, without_key, without_keys
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.model.instance import Origin
from fairvrp_kit.model.result import Result
from fairvrp_kit.report.terminal import COMPILING, Terminal
from fairvrp_kit.sweeps.code import code_digest
from fairvrp_kit.sweeps.records import NOT_SETTINGS, RunRecord, content_digest, folder_name
from fairvrp_kit.sweeps.resuming import begin

_OWN_COLUMNS = ("instance", "algorithm", "budget")


class _Quiet(Terminal):
    """A run of a sweep speaks only to explain the wait for the compiler."""

    def compiled(self, share: float) -> None:
        self.say_once(f"{COMPILING}.")

    def compiling(self) -> None:
        pass

    def progress(self, result: Result) -> None:
        pass


def run_job(config: Config, launch: str, parallel: bool) -> None:
    """Do one run unless it is finished already. Whatever goes wrong becomes its record, and the sweep goes on."""
    config = with_default_limit(_origin(config), config)  # the budget is a part of the run's name
    folder = Path(config["output_dir"]) / folder_name(config)
    record = begin(folder, _new_record(config, launch), without_keys(config))
    record.save(folder)
    if record.skipped:
        return
    # Drawing a page can take longer than the run, so a sweep draws them only when asked to.
    config = config | {"report": config["report"] and "report" in record.settings}
    if parallel and config["threads"] is None:
        config["threads"] = 1
    try:
        if config["task"] in ("solve", "frontier"):
            from fairvrp_kit.api.run import watch  # late, so that a bad command does not wait for numba

            request = make_request(record.instance, config)
            record = replace(record, customers=request.problem.customers)
            record.save(folder)
            result = watch(request, folder, _Quiet())[-1]
            record = replace(record, state="done", exit_status=0 if result.routes else 1)
        else:
            record = replace(record, state="done", exit_status=perform(config, folder))
    except InputError as error:
        record = replace(record, state="failed", exit_status=2, error=str(error))
    except Exception as error:
        write_atomically(folder / "traceback.txt", traceback.format_exc())
        record = replace(record, state="failed", exit_status=1, error=f"{type(error).__name__}: {error}")
    record.save(folder)


def _origin(config: Config) -> Origin:
    if config["budget"] == AUTO:
        with suppress(Exception):  # the run itself will say why
            return read_instance(str(config["instance"]), config).origin
    return "benchmark"


def _new_record(config: Config, launch: str) -> RunRecord:
    pairs = (override.lstrip("+").partition("=") for override in HydraConfig.get().overrides.task)
    settings = {key: value for key, _, value in pairs if key not in (*_OWN_COLUMNS, *NOT_SETTINGS)}
    settings |= {key: without_key(str(config[key])) for key in ADDRESS_KEYS if key in settings}
    instance, algorithm, budget = (str(config[key]) for key in _OWN_COLUMNS)
    with suppress(InputError):  # the run itself will say why
        import_plugins(config)
    code = _running_code(str(config["plugins"]))
    return RunRecord(instance, algorithm, budget, settings, content_digest(config), launch, code=code)


@cache
def _running_code(_plugins: str) -> str:
    """Once for each process, which goes on with the code that it has loaded, whatever is edited meanwhile."""
    return code_digest(part for family in registered_components().values() for part in family.values())
