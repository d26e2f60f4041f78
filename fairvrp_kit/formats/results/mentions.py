"""Finding the stops that a plan mentions, by what identifies them: an id, else a name, and only then a number."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.cells.labels import by_label, is_counting, label_key
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note

DEPOT = 0  # stands for any of them

Label = Literal["id", "name"]


class Mention(NamedTuple):
    """What a plan says of one stop. Its number is that of the day on which the plan was made."""

    number: int | None = None
    name: str = ""
    id: str = ""

    def label(self, kind: Label) -> str:
        return self.id if kind == "id" else self.name

    def __str__(self) -> str:
        if self.name and self.id and self.name != self.id:
            return f"{self.name[:40]!r} (id {self.id[:40]})"
        return repr((self.name or self.id)[:40])


class Matched(NamedTuple):
    stops: list[int | None]  # for each mention, or None where the stop is gone
    notes: list[Note]


class StopIndex:
    """The stops of an instance by their labels. Where it has no ids, its names stand in for them."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        names = [instance.name_of(stop) for stop in range(instance.stops)] if instance.names else []
        # routes.csv has the ids under the header that they have in the table of stops.
        own = [header for header, cells in instance.cells.items() if cells == instance.ids]
        self.id_headers = [*(f"stop's {header}" for header in own), *own, "id"]
        self._stops = {"id": by_label(instance.ids or names), "name": by_label(names)}

    def called(self, kind: Label, label: str) -> list[int]:
        return self._stops[kind].get(label_key(label), [])

    def knows(self, label: str) -> bool:
        return bool(self.called("id", label) or self.called("name", label))

    def customers_called(self, label: str) -> list[int]:
        return list(filter(self.is_customer, self.called("name", label) or self.called("id", label)))

    def is_customer(self, stop: int) -> bool:
        return 1 <= stop <= self._instance.customers

    def match(self, mentions: Sequence[Mention]) -> Matched:
        """A kind of label counts if some of the plan's are known. A stop with an unknown one is then gone."""
        if self._has_row_numbers(mentions):
            return Matched(self._by_name(mentions), [])
        kinds: list[Label] = [kind for kind in ("id", "name") if self._knows_any(kind, mentions)]
        if not kinds and self._are_named(mentions):
            kinds = ["name"]  # they are other customers, whatever their numbers
        stops = [self._find(mention, kinds) for mention in mentions]
        return Matched(stops, [*self._on_unknown_ids(mentions, kinds), *self._on_conflicts(mentions, stops)])

    def _are_named(self, mentions: Sequence[Mention]) -> bool:
        """Both in the plan and today, by more than a number or an id."""
        has_names = self._instance.names not in (None, self._instance.ids)
        return has_names and any(each.name not in ("", str(each.number), each.id) for each in mentions)

    def _has_row_numbers(self, mentions: Sequence[Mention]) -> bool:
        """Whether the ids only count a day's rows, or mostly belong to other names than they did."""
        ids, labelled = self._instance.ids, [each for each in mentions if each.id and each.name]
        if not ids or not self._are_named(labelled):
            return False
        known = [(self.called("id", each.id), self.called("name", each.name)) for each in labelled]
        agree = [bool(set(by_id) & set(by_name)) for by_id, by_name in known if by_id and by_name]
        in_turn = sorted((label_key(each) for each in ids if each), key=lambda key: (len(key), key))
        return is_counting(in_turn) or 2 * sum(agree) < len(agree)

    def _by_name(self, mentions: Sequence[Mention]) -> list[int | None]:
        namesakes: dict[str, list[Mention]] = {}
        for mention in dict.fromkeys(mentions):
            namesakes.setdefault(label_key(mention.name), []).append(mention)
        found = {each: self._find(each, ["id"]) for each in namesakes.pop("", [])}
        for same in namesakes.values():
            found |= self._among_namesakes(same)
        return [found[mention] for mention in mentions]

    def _among_namesakes(self, mentions: Sequence[Mention]) -> dict[Mention, int | None]:
        stops = list(filter(self.is_customer, self.called("name", mentions[0].name)))
        by_id = {each: self._find(each, ["id"]) for each in mentions}
        if not stops:
            return {each: self._find(each, ["name"]) for each in mentions}
        if all(stop in stops for stop in by_id.values()):
            return by_id
        if self._instance.distances[stops[0], stops].any():
            raise InputError(
                f"{len(stops)} stops are called {mentions[0].name[:40]!r}, and their ids have changed since the plan. "
                "Give each a name or an id that stays the same."
            )
        # Several orders for one place keep their order.
        in_turn = sorted(mentions, key=lambda each: each.number or 0)
        return dict.fromkeys(mentions) | dict(zip(in_turn, stops, strict=False))

    def _knows_any(self, kind: Label, mentions: Sequence[Mention]) -> bool:
        return any(self.is_customer(stop) for each in mentions for stop in self.called(kind, each.label(kind)))

    def _find(self, mention: Mention, kinds: Sequence[Label]) -> int | None:
        labelled = [self.called(kind, mention.label(kind)) for kind in kinds if mention.label(kind)]
        if not labelled:
            return DEPOT if mention.number is None and label_key(mention.name) == "depot" else mention.number
        stops = labelled[0]
        for further in labelled[1:]:
            stops = [stop for stop in stops if stop in further] or stops
        if mention.number in stops:
            stops = [mention.number]
        customers = list(filter(self.is_customer, stops))
        if len(customers) > 1:
            raise InputError(f"{len(customers)} stops are called {mention}. Give the plan a column id.")
        if customers:
            return customers[0]
        return DEPOT if stops or label_key(mention.name) == "depot" else None

    def _on_unknown_ids(self, mentions: Sequence[Mention], kinds: Sequence[Label]) -> list[Note]:
        if not self._instance.ids or "id" in kinds or not any(each.id for each in mentions):
            return []
        means = "name" if kinds else "number"
        return [Note("guess", f"No stop has any of the plan's ids, so they are matched by {means}.")]

    def _on_conflicts(self, mentions: Sequence[Mention], stops: Sequence[int | None]) -> list[Note]:
        torn = [
            str(mention)
            for mention, stop in zip(mentions, stops, strict=True)
            if stop and mention.id and stop not in (self.called("name", mention.name) or [stop])
        ]
        text = f"The id and the name are those of different stops for {listed(torn)}. The id is taken."
        return [Note("guess", text)] if torn else []
