"""A sweep: its single runs, which may be on other machines, and the process that follows them."""

import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fairvrp_kit.api.config import Config
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.watching import save_failed, watch
from fairvrp_kit.cli.tasks import perform
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.sweeps.records import Record, content_digest, folder_name, read_json, records

POLL_SECONDS = 1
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


class Progress:
    """Counts the runs of one launch from their records, which works under every launcher."""

    def __init__(self, sweep: Path, launch: str, total: int) -> None:
        self._sweep, self._launch, self._total = sweep, launch, total
        self._ended: dict[Path, Record] = {}
        self._terminal = Terminal()

    @property
    def exit_status(self) -> int:
        return max((record.exit_status or 0 for record in self._ended.values()), default=0)

    @contextmanager
    def following(self) -> Iterator[None]:
        over = threading.Event()

        def poll() -> None:
            while not over.wait(POLL_SECONDS):
                self._update()

        thread = threading.Thread(target=poll, daemon=True)
        with self._terminal:
            thread.start()
            try:
                yield
            finally:
                over.set()
                thread.join()
                self._update()
        self._terminal.say_once(self._line())

    def _update(self) -> None:
        for folder, record in records(self._sweep, skipping=self._ended):
            if record.launch == self._launch and record.state != "unfinished":
                self._ended[folder] = record
                if record.error:
                    self._terminal.say(f"Failed: {folder.name}: {record.error}")
        self._terminal.status(self._line())

    def _line(self) -> str:
        failed = sum(record.state == "failed" for record in self._ended.values())
        return f"Runs: {len(self._ended) - failed} done, {failed} failed, {max(self._total - len(self._ended), 0)} left"
