"""Following a sweep whose runs may be in other processes, or on other machines."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.sweeps.records import RunRecord, records

POLL_SECONDS = 1


class Progress:
    """Counts the runs of one launch from their records, which works under every launcher."""

    def __init__(self, sweep: Path, launch: str, total: int) -> None:
        self._sweep, self._launch, self._total = sweep, launch, total
        self._ended: dict[Path, RunRecord] = {}
        self._begun = False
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
            if record.launch == self._launch:
                self._begun = True
                self._tell(folder.name, record)
                if record.state != "unfinished":
                    self._ended[folder] = record
        self._terminal.status(self._line())

    def _tell(self, name: str, record: RunRecord) -> None:
        if record.skipped:
            self._terminal.say_once(f"Skipped: {name}: it is finished, with the same settings, input and code.")
        if record.rerun_because:
            self._terminal.say_once(f"Rerun: {name}: {record.rerun_because}.")
        if record.error:
            self._terminal.say_once(f"Failed: {name}: {record.error}")

    def _line(self) -> str:
        if not self._begun:
            return f"Runs: {self._total} to start. Hydra first checks their settings"
        ended = self._ended.values()
        failed, skipped = sum(run.state == "failed" for run in ended), sum(run.skipped for run in ended)
        line = f"Runs: {len(ended) - failed} done, {failed} failed, {max(self._total - len(ended), 0)} left"
        return f"{line}. Of those done, {skipped} skipped" if skipped else line
