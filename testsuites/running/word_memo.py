"""The results of word items, which hold for as long as the morphology is the same."""

from ..format.items import Item
from ..format.observations import Observation


class WordMemo:
    """Give the same one to each `Bench.run` of an edit loop, and a syntax edit reruns only the sentences."""

    def __init__(self) -> None:
        self._seen: dict[str, tuple[object, Observation]] = {}

    def recall(self, morphology_key: str, item: Item) -> Observation | None:
        inputs, seen = self._seen.get(item.key, (None, None))
        return seen if inputs == (morphology_key, item, item.homographs) else None

    def keep(self, morphology_key: str, item: Item, seen: Observation) -> None:
        if item.pairing and not seen.limit:
            self._seen[item.key] = (morphology_key, item, item.homographs), seen
