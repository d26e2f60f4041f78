"""The key `columns`: headers chosen for columns, and columns or headers that are set aside."""

from collections.abc import Container, Mapping
from typing import NamedTuple, Self

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.headers import HEADERS, places_of
from fairvrp_kit.formats.tables.sources.rows import SheetRow

OF_FLEET = "fleet "  # before a column's name, says which table is meant


class Choices(NamedTuple):
    """`chosen` and `aside` are those for one table. `given` is the whole key, which a cure has to repeat."""

    given: Mapping[str, str]
    chosen: Mapping[str, str]
    aside: tuple[str, ...]

    @classmethod
    def of(cls, columns: object) -> Self:
        if columns is not None and not isinstance(columns, Mapping):
            raise InputError(f"columns is {columns!r}. Write it like 'columns={{demand: Crates, service: Minutes}}'.")
        given = {str(key): str(header or "none") for key, header in (columns or {}).items()}
        aside = tuple(key for key, header in given.items() if header.casefold() == "none")
        return cls(given, {key: header for key, header in given.items() if key not in aside}, aside)

    def __bool__(self) -> bool:
        return bool(self.chosen or self.aside)

    def leaves_out(self, column: str) -> bool:
        return column not in map(str.casefold, self.chosen) and column in map(str.casefold, self.aside)

    def split(self, stops: SheetRow | None, fleet: SheetRow, of_fleets: Container[str]) -> tuple[Self, Self]:
        """For the stops and for the fleet, by their header rows. `of_fleets` has the keys that only a fleet knows."""

        def among_stops(header: str) -> bool:
            return bool(stops and places_of(header, stops))

        def is_fleets(key: str, header: str) -> bool:
            only_there = bool(places_of(header, fleet)) and not among_stops(header)
            return key.casefold().startswith(OF_FLEET) or (key in of_fleets and not among_stops(key)) or only_there

        def bare(key: str) -> str:
            return key[len(OF_FLEET) :] if key.casefold().startswith(OF_FLEET) and not places_of(key, fleet) else key

        chosen = {key: header for key, header in self.chosen.items() if is_fleets(key, header)}
        headers = [key for key in self.aside if key.casefold() not in HEADERS or stops is None]
        aside = [key for key in headers if is_fleets(key, key)]
        in_both = [key for key in headers if key not in aside and places_of(key, fleet)]
        for_stops = self._replace(
            chosen={key: header for key, header in self.chosen.items() if key not in chosen},
            aside=tuple(key for key in self.aside if key not in aside),
        )
        for_fleet = self._replace(
            chosen={bare(key): header for key, header in chosen.items()}, aside=tuple(map(bare, [*aside, *in_both]))
        )
        return for_stops, for_fleet
