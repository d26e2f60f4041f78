"""One run of a sweep."""

import traceback
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.run import watch
from fairvrp_kit.api.settings import Config
from fairvrp_kit.cli.tasks import perform
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.report.folder import save_failed
from fairvrp_kit.sweeps.records import Record, content_digest, folder_name, read_json

_OWN_COLUMNS = ("instance", "algorithm", "budget", "output_dir", "experiment")


def run_job(config: Config, overrides: Sequence[str], launch: str, parallel: bool) -> None:
    """Do one run unless it is finished already. Whatever goes wrong becomes its record, and the sweep goes on."""
    folder = Path(config["output_dir"]) / folder_name(config)
    content, earlier = content_digest(config), Record.load(folder)
    result_is_there = config["task"] != "solve" or read_json(folder / "result.json")
    if earlier and earlier.state == "done" and earlier.content == content and result_is_there:
        replace(earlier, launch=launch).save(folder)
        return
    pairs = (override.lstrip("+").partition("=") for override in overrides)
    settings = {key: value for key, _, value in pairs if key not in _OWN_COLUMNS}
    record = Record(str(config["instance"]), str(config["algorithm"]), str(config["budget"]), settings, content, launch)
    record.save(folder)
    (folder / "result.json").unlink(missing_ok=True)
    # Drawing a page can take longer than the run, so a sweep draws them only when asked to.
    config = config | {"report": config["report"] and "report" in settings}
    if parallel and config["threads"] is None:
        config["threads"] = 1
    try:
        if config["task"] in ("solve", "frontier"):
            request = make_request(record.instance, config)
            record = replace(record, customers=request.problem.customers)
            record.save(folder)
            result = watch(request, folder)[-1]
            if save_failed(result):
                raise InputError(result.notes[-1])
            record = replace(record, state="done", exit_status=0 if result.routes else 1)
        else:
            record = replace(record, state="done", exit_status=perform(config, folder))
    except InputError as error:
        record = replace(record, state="failed", exit_status=2, error=str(error))
    except Exception as error:
        (folder / "traceback.txt").write_text(traceback.format_exc(), encoding="utf-8")
        record = replace(record, state="failed", exit_status=1, error=f"{type(error).__name__}: {error}")
    record.save(folder)
