"""A sweep, from its command line to its summary."""

import uuid
from functools import partial

from fairvrp_kit.cli.arguments import Arguments
from fairvrp_kit.cli.experiments import checking_each_kind_of_run_once, plan_sweep
from fairvrp_kit.cli.hydra_main import call_hydra
from fairvrp_kit.cli.job import run_job
from fairvrp_kit.cli.progress import Progress
from fairvrp_kit.cli.workers import LostWorkerError, watching_workers
from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.sweeps.records import fail_unfinished, records
from fairvrp_kit.sweeps.summary import summarize


def sweep(arguments: Arguments) -> int:
    plan, launch, terminal = plan_sweep(arguments), uuid.uuid4().hex, Terminal()
    progress = Progress(arguments.output_dir, launch, plan.runs)
    job = partial(run_job, launch=launch, parallel=plan.parallel)
    going_on = f"To go on, run the same command with output_dir={arguments.output_dir}"
    lost = False
    try:
        with progress.following():
            try:
                with watching_workers(plan.plugin), checking_each_kind_of_run_once():
                    call_hydra(job, ["--multirun", *arguments.flags, *plan.overrides], arguments.config_dir)
            except LostWorkerError:
                lost = True
                fail_unfinished(arguments.output_dir, launch)
    except KeyboardInterrupt:
        terminal.say(f"Interrupted. {going_on}")
        raise
    if lost:
        terminal.say(f"A worker was killed or crashed, perhaps for want of memory or time. {going_on}")
        if not any(records(arguments.output_dir)):
            return 1
    terminal.say(*summarize(arguments.output_dir).splitlines(), f"Results: {arguments.output_dir}")
    return max(progress.exit_status, int(lost))
