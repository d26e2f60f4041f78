"""From the words of a command to a single run, a sweep, a service or the answer to a pipe."""

import os
from collections.abc import Sequence

from fairvrp_kit.cli.arguments import Arguments, parse
from fairvrp_kit.cli.columns import with_columns_read
from fairvrp_kit.cli.hydra_main import call_hydra
from fairvrp_kit.cli.pipe import PIPED, answer_pipe
from fairvrp_kit.cli.serve import SERVE, serve
from fairvrp_kit.cli.tasks import perform
from fairvrp_kit.config.compose import Config, compose, config_errors, quoted
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.reading import locate


def launch(words: Sequence[str]) -> int:
    """Run what the words ask for, and return the exit status."""
    if SERVE in words:
        return serve(words)
    if PIPED in words:
        return answer_pipe(words)
    arguments = parse(words)
    os.environ["HYDRA_FULL_ERROR"] = "1"  # errors reach us, in place of Hydra's report
    try:
        with config_errors(arguments.config_dir):
            if not arguments.sweep:
                return _single(arguments)
            from fairvrp_kit.cli.sweep import sweep  # here, so that a single run does not wait for it

            return sweep(arguments)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{error}. Choose an output_dir that can be written to.") from None


def _single(arguments: Arguments) -> int:
    instance = [] if arguments.instance is None else [f"instance={quoted(arguments.instance)}"]
    overrides = [*instance, *arguments.overrides]
    if not arguments.flags and not any("hydra" in word or "${" in word for word in overrides):
        # Nothing is asked of Hydra's application, which composes twice: a third of the wait for an error message.
        if arguments.instance and "task" not in arguments.given:
            locate(arguments.instance)  # the commonest slip need not wait even for that
        return perform(with_columns_read(compose(overrides, {}, None)), arguments.output_dir)
    outcomes: list[int | InputError] = [0]

    def job(config: Config) -> None:
        try:
            outcomes.append(perform(config, arguments.output_dir))
        except InputError as error:  # Hydra would put a line of its own before the message
            outcomes.append(error)

    call_hydra(job, [*arguments.flags, *overrides], arguments.config_dir)
    if isinstance(outcomes[-1], InputError):
        raise outcomes[-1]
    return outcomes[-1]
