"""Reading the instance as its keys say, and then the settings, whose defaults depend on it."""

from dataclasses import replace

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.defaults import AUTO, lacks_speed, with_defaults
from fairvrp_kit.config.settings import Settings
from fairvrp_kit.config.time_keys import departure
from fairvrp_kit.config.vroom_keys import with_options, with_vroom_keys
from fairvrp_kit.formats.columns_file import read_choices
from fairvrp_kit.formats.reading import Keys, Readable, read_with
from fairvrp_kit.formats.tables.times.meaning import Setting
from fairvrp_kit.model.instance import Instance, checked_capacity
from fairvrp_kit.model.times import Speed


def read_input(source: Instance | Readable, config: Config) -> tuple[Instance, Settings]:
    instance = read_instance(source, config)
    config = with_options(instance, config)
    assumes_speed = lacks_speed(instance, config)
    instance, config = with_vroom_keys(instance, with_defaults(instance, config))
    return instance, Settings.of(source, config, assumes_speed)


def read_instance(source: Instance | Readable, config: Config) -> Instance:
    capacity = checked_capacity(config["capacity"])
    if isinstance(source, Instance) and config["capacity"] is not None and capacity is None:
        source = replace(source, capacity=None)
    has_speed = config["speed"] != AUTO
    speed = Speed.parse(config["speed"] if has_speed else 1)
    setting = Setting(departure(config["depart"]), real_speed=bool(speed.distance_unit) or config["roads"] is not None)
    choices = read_choices(config["columns"])
    unserved = "never" if config["unserved"] == AUTO else config["unserved"]
    tables = config["matrix"], config["durations"], config["fleet"]
    return read_with(source, Keys(capacity, *tables, choices, setting, unserved, has_speed))
