"""From the keys as they are written to typed settings."""

import math
from pathlib import Path

import pytest

import fairvrp_kit as fk
from fairvrp_kit.config.compose import compose
from fairvrp_kit.config.reading import read_input


def settings_of(*overrides):
    return read_input("A-n13", compose(overrides, {}, None))[1]


def test_keys_are_typed_and_stored_as_they_were_written():
    settings = settings_of("max_shift=8h", "time_limit=none", "absent=7", "output_dir='~/out'", "max_distance=90")
    assert settings.times.max_shift == (480, True)
    assert (settings.time_limit, settings.absent, settings.output_dir) == (math.inf, ["7"], Path.home() / "out")
    assert settings.usual_vehicle.max_distance == 90
    assert (settings.config["max_shift"], settings.config["time_limit"]) == ("8h", "none")


def test_a_configuration_that_lacks_a_key_is_refused():
    with pytest.raises(fk.InputError, match=r"lacks margin and seed\. Give each a value"):
        settings_of("~seed", "~margin")


def test_a_part_that_the_algorithm_lacks_is_added_with_a_plus():
    assert settings_of("+finish.recombine.max_routes=9").config["finish"]["recombine"] == {"max_routes": 9}
