"""One small day, to be written in many ways, and what is understood of it."""

import csv
import io

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.config.compose import compose

PLACES = {"Depot": (45.76, 4.83), "Inn": (45.74, 4.86), "Mill": (45.79, 4.88), "Quay": (45.72, 4.79)}


def stops(**columns):
    """Each column has a cell for the three customers."""
    rows = [{"name": name, "lat": lat, "lon": lon} for name, (lat, lon) in PLACES.items()]
    for header, cells in ({"demand": [2, 3, 4]} | columns).items():
        for row, cell in zip(rows[1:], cells, strict=True):
            row[header] = cell
    return rows


def vans(**columns):
    """Each column has a cell for Ada and for Bram."""
    return [
        {"name": name} | {key: cells[row] for key, cells in columns.items()} for row, name in enumerate(["Ada", "Bram"])
    ]


def table(text):
    """`@Inn` stands for that stop's latitude and longitude."""
    for name, (lat, lon) in PLACES.items():
        text = text.replace(f"@{name}", f"{lat},{lon}")
    return list(csv.DictReader(io.StringIO(text.replace(" | ", "\n"))))


def understood(source, **keys) -> fk.Instance:
    """With every note that a run would give before it solves."""
    request = make_request(source, compose([], {"speed": 1} | keys, None))
    return request.instance.noting(*request.notes[len(request.instance.notes) :])


def windows(instance):
    return [instance.windows_of(stop) for stop in range(1, instance.customers + 1)]


def shifts(instance):
    return [(each.earliest, each.latest) for each in instance.fleet]


def said(instance):
    return " ".join(instance.notes)
