"""Where vehicles start and end: at stops that they name, or at positions of their own."""

from functools import cached_property

from fairvrp_kit.errors import suggest
from fairvrp_kit.formats.tables.cells.labels import by_label, label_key
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.vocabulary import mentions, says
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.vehicle import OPEN_END

_SAME_PLACE = 1e-5  # degrees, about a metre


class Depots:
    """Fills the draft's `places`."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

    @cached_property
    def _labels(self) -> list[dict[str, list[int]]]:
        """For names, ids and addresses, the rows that have each."""
        stops, unused = self._draft.stops, self._draft.reading.unused_cells
        columns = [[stop.values.get(key) or "" for stop in stops] for key in ("name", "id")]
        if not any(map(any, columns)):  # as results call them
            columns = [[str(row or "depot") for row in range(len(stops))]]
        columns += [list(cells) for header, cells in unused.items() if mentions(header, "address")]
        return list(map(by_label, columns))

    def place(self, vehicle: DraftRow, end: str, cure: str) -> str:
        """Of its start or its end: a key of `places`, or empty. Its position serves where no stop has its label."""
        line, label = vehicle.line, vehicle.values.get(end, "")
        if end == "end" and says(label, "anywhere"):
            return OPEN_END
        angles = {axis: vehicle.values.get(f"{end}_{axis}") for axis in ("lat", "lon")}
        position = [checked_angle(axis, line, angle) for axis, angle in angles.items() if angle is not None]
        if len(position) == 1:
            raise line.error(f"the {end} has half a position. Give both {end}_lat and {end}_lon.")
        found = next((known[label_key(label)] for known in self._labels if label_key(label) in known), [])
        if len(found) > 1:
            raise line.error(f"{len(found)} stops are called {label[:40]!r}. Name the one that is meant by its id.")
        if found:
            self._draft.places[label] = found[0]
        elif position:
            return self._add_at(
                line, position[0], position[1], label or f"{vehicle.values['name'] or 'Vehicle'}'s {end}"
            )
        elif label:
            names = [own for stop in self._draft.stops if (own := stop.values.get("name"))]
            hint = suggest(label, names) if names else "Give the stops a column name."
            raise line.error(f"a vehicle starts or ends at {label[:40]!r}, which is none of the stops. {hint} {cure}")
        return label

    def _add_at(self, line: Line, lat: float, lon: float, name: str) -> str:
        """Gives its key. It is added to the stops if they have no depot there."""
        draft, label = self._draft, f"{lat}, {lon}"
        if "lat" not in draft.stops[0].values:
            raise line.error("the vehicle has a latitude and longitude, but the stops have none. Name its start.")
        signed = (row for sign in draft.signs for row in sign.rows)
        empty = (row for row, stop in enumerate(draft.stops) if stop.is_empty)
        for known in sorted({*draft.places.values(), *signed, *empty}):
            stop = draft.stops[known].values
            if abs(stop["lat"] - lat) < _SAME_PLACE and abs(stop["lon"] - lon) < _SAME_PLACE:
                draft.places[label] = known
                return label
        draft.places[label] = len(draft.stops)
        draft.stops.append(DraftRow(line, {"name": name, "lat": lat, "lon": lon}))
        return label
