"""What the keys mean beside a request in VROOM's format."""

from datetime import timedelta

from joblib import cpu_count

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.settings import time_limit_of, whole_if_given
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.request import request_of
from fairvrp_kit.formats.vroom.schema import DEFAULT_PROFILE
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import minutes
from fairvrp_kit.model.units import QUANTITIES
from fairvrp_kit.notes import Note, Routine

_SPANS = ("max_duration", "max_shift", "max_driving", "margin")


def with_options(instance: Instance, config: Config) -> Config:
    """A request's options go before the keys, but they get no more time and threads than the run is given."""
    if not (request := request_of(instance)):
        return config
    keys = request.options.as_keys()
    if "time_limit" in keys and config["time_limit"] != "auto":
        keys["time_limit"] = min(keys["time_limit"], time_limit_of(config))
    if "threads" in keys:
        keys["threads"] = min(keys["threads"], whole_if_given(config, "threads", 1, 1024) or cpu_count())
    return config | keys


def with_vroom_keys(instance: Instance, config: Config) -> tuple[Instance, Config]:
    if not (request := request_of(instance)):
        return instance, config
    if config["depart"] is not None:
        raise InputError("depart cannot change a request in VROOM's format. Give each vehicle a time_window.")
    if config["speed"] != 1:
        raise InputError("speed cannot change a request in VROOM's format. Give each vehicle a speed_factor.")
    spans = (*_SPANS, "budget") if QUANTITIES.get(str(config["balance"])) == "time" else _SPANS
    config = config | {key: _in_seconds(config[key]) for key in spans}
    if config["roads"] is None:
        return instance, config
    if request.matrices and not (request.options.g and instance.geographic and len(request.profiles) == 1):
        note = Routine("idle_roads", "roads is not used, since the request has its own matrices.", "attention")
        return instance.noting(note), config | {"roads": None, "profile": None}
    return instance.noting(*_on_profile(request.profiles[0], config)), config


def _in_seconds(span: object) -> object:
    """A bare number is in seconds already."""
    if isinstance(span, timedelta):
        return span.total_seconds()
    written = minutes(str(span))
    return span if written is None else float(60 * written)


def _on_profile(profile: str, config: Config) -> list[Note]:
    if profile == DEFAULT_PROFILE or config["profile"] is not None:
        return []
    named = f"The vehicles have the profile {profile[:40]!r}"
    if str(config["roads"]).lower().endswith(".pbf"):
        raise InputError(
            f"{named}, but a map file is for a car by default. Give the key profile, as in profile=bicycle."
        )
    return [Note("profile", f"{named}, which is taken to be the one that roads was built with.")]
