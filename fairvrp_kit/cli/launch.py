"""Handing the command line to Hydra, which calls back once for each run."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

import hydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from fairvrp_kit.api.config import CONF, config_errors, plain
from fairvrp_kit.cli.arguments import prepare
from fairvrp_kit.cli.tasks import perform
from fairvrp_kit.problem.errors import InputError


def launch(words: Sequence[str]) -> int:
    """Run what the words ask for, and return the exit status."""
    arguments = prepare(words)
    statuses = [0]

    @hydra.main(config_path=str(CONF), config_name="config", version_base="1.3")
    def job(config: DictConfig) -> None:
        folder = Path(HydraConfig.get().runtime.output_dir) if arguments.sweep else arguments.output_dir
        statuses.append(perform({"algorithm": HydraConfig.get().runtime.choices["algorithm"]} | plain(config), folder))

    sys.argv[1:] = arguments.for_hydra
    os.environ["HYDRA_FULL_ERROR"] = "1"  # errors reach us, in place of Hydra's report
    try:
        with config_errors(arguments.config_dir):
            job()
    except OSError as error:
        raise InputError(f"{error}. Choose an output_dir that can be written to.") from None
    return max(statuses)
