"""Instances that no reader gives."""

from dataclasses import replace


def with_field(instance, name, values):
    """With one field of each stop replaced."""
    stops = [replace(stop, **{name: value}) for stop, value in zip(instance.model.stops, values, strict=True)]
    return replace(instance, model=replace(instance.model, stops=stops))
