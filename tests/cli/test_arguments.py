"""From the shell's words to a configuration."""

import re
import sys

import pytest

import fairvrp_kit as fk
from fairvrp_kit.cli import launch
from fairvrp_kit.cli.hydra_main import call_hydra


@pytest.fixture
def configs(tmp_path, monkeypatch):
    """Gives the configurations that a command would run."""
    seen = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["fairvrp-kit"])
    monkeypatch.setenv("HYDRA_FULL_ERROR", "1")
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "conf/algorithm").mkdir(parents=True)
    (tmp_path / "conf/algorithm/mine.yaml").write_text("# @package _global_\ncolumns: null\n")

    def command(*words):
        arguments = launch.parse(["--config-dir=~/conf", "algorithm=mine", "output_dir=out", *words])
        words = [*["--multirun"] * arguments.sweep, *arguments.flags, *arguments.overrides]
        call_hydra(seen.append, words, arguments.config_dir)
        return seen

    return command


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "columns"),
    [
        (["columns={demand: Crates, service: Minutes}"], {"demand": "Crates", "service": "Minutes"}),
        (["columns={demand:", "Crates,", "service:", "On", "site}"], {"demand": "Crates", "service": "On site"}),
        (["columns=demand:Crates", "columns=service:Minutes"], {"demand": "Crates", "service": "Minutes"}),
        (["columns={demand: Größe (kg), Öffnet um: none}"], {"demand": "Größe (kg)", "Öffnet um": "none"}),
        (["columns={demand: Net, kg, service: Time [h:mm]}"], {"demand": "Net, kg", "service": "Time [h:mm]"}),
        (["columns={name: Driver's ${stop}, demand: 2024}"], {"name": "Driver's ${stop}", "demand": "2024"}),
        (["columns={'demand': \"a, b: {c\",}"], {"demand": "a, b: {c"}),
        (["columns=null"], None),
    ],
)
def test_any_header_arrives_in_a_mapping(words, columns, configs):
    (config,) = configs(*words, "vehicles=3")
    assert (config["columns"], config["vehicles"]) == (columns, 3)


def test_a_sweep_may_list_mappings(configs):
    swept = configs("-m", "columns={demand: Crates},{demand: Weight (kg)}")
    assert [config["columns"] for config in swept] == [{"demand": "Crates"}, {"demand": "Weight (kg)"}]


def test_units_clock_times_and_split_mappings_arrive_whole(configs):
    (config,) = configs("speed=30km/h", "max_duration=8:00", "generate={kind:", "paper,", "customers:", "9}")
    assert (config["speed"], config["max_duration"]) == ("30km/h", "8:00")
    assert config["generate"] == {"kind": "paper", "customers": 9}


def test_a_sweep_keeps_its_commas(configs):
    assert [config["seed"] for config in configs("--multi", "seed=0,5")] == [0, 5]


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        ("--vehicles=4", "Write vehicles=4."),
        ("--time-limit 5 seed=1", "Write time_limit=5."),
        ("-budget 110%", "Write budget=110%."),
        ("--generate.customers 9", "Write generate.customers=9."),
        ("--report seed=1", "Write report=VALUE."),
        ("--vehicle 4", "Did you mean 'vehicles'?"),
        ("--cfg", "needs a value"),
        ("vehicles 4", "Write vehicles=4,"),
        ("vehicles = 4", "Write vehicles=4,"),
        ("vehicles= 4", "Write vehicles=4,"),
        ("speed=30 km/h", "quote both: 'speed=30 km/h'"),
        ("speed=32,5km/h", "write speed=32.5km/h."),
        ("budget=102,5%", "write budget=102.5%."),
        ("capacity=1,200", "write capacity=1200 or capacity=1.200."),
        ("vehicles=3,4", "of a sweep. For a sweep, add -m"),
        ("-m speed=0,5", "write speed=0.5."),
        ("columns={demand: Crates", "never closed"),
        ("columns=Crates", "which header is which"),
        ("columns={demand: A, demand: B}", "names demand twice"),
    ],
)
def test_a_slip_is_told_with_its_cure(words, cure, configs):
    with pytest.raises(fk.InputError, match=re.escape(cure)):
        configs(*words.split())
