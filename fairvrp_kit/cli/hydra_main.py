"""Handing the command line to Hydra, which calls back once for each run."""

import sys
from collections.abc import Callable
from pathlib import Path

import hydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from fairvrp_kit.cli.columns import with_columns_read
from fairvrp_kit.config.compose import CONF, Config, plain, settled
from fairvrp_kit.config.stand_ins import stand_ins, without_files


def call_hydra(task: Callable[[Config], None], words: list[str], config_dir: Path | None) -> None:
    @hydra.main(config_path=str(CONF), config_name="config", version_base="1.3")
    def job(config: DictConfig) -> None:
        task(settled(with_columns_read(plain(config)), HydraConfig.get().runtime.choices["algorithm"]))

    sys.argv[1:] = words
    with stand_ins(without_files(words, (CONF, config_dir or CONF))):
        job()
