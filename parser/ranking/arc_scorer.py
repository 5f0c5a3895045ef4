"""A small network over an encoder's vectors, which says how likely each word's head, relation and UPOS are.

It is the biaffine scorer of Dozat and Manning (2017). Importing this module imports torch.
"""

import json
import random
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import save
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, layer_norm
from torch.nn.utils.rnn import pad_sequence

from ...core.errors import Place, mistake
from ..result import Result
from .encoder import Encoder
from .features import Surprisals
from .gold import Gold, universal

FORMAT = 1
_HIDDEN, _ARC, _RELATION = 192, 96, 48  # the widths of the layers
_LABEL_SLOTS = 512  # the morphology's labels are hashed, so that a new one needs no new network
_FARTHEST = 10
_DROPOUT, _EPOCHS, _BATCH, _RATE = 0.3, 12, 12, 3e-3
_LARGEST_SURPRISAL = 8.0  # in nats; the network may be sure and wrong, so the grammar can always overrule it
_UNKNOWN = -100  # the target that the loss passes over


class Inputs(NamedTuple):
    """A row for each token of a sentence."""

    vectors: Tensor
    labels: Tensor  # those of the token's best reading


def inputs_of(result: Result, encoder: Encoder) -> Inputs:
    labels = torch.zeros(len(result.tokens), _LABEL_SLOTS)
    for word in (*result.lattice.words, *result.lattice.punctuation):
        best = word.readings[0]
        for name in (*best.labels, f"layer={best.layer}", *(f"may={other.upos}" for other in word.readings)):
            labels[word.position - 1, crc32(name.encode()) % _LABEL_SLOTS] = 1
    return Inputs(encoder.vectors([token.form for token in result.tokens]), labels)


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self, width: int, relations: int, tags: int) -> None:
        super().__init__()
        self.centre, self.spread = nn.Buffer(torch.zeros(width)), nn.Buffer(torch.ones(width))
        self.from_vectors, self.from_labels = nn.Linear(width, _HIDDEN), nn.Linear(_LABEL_SLOTS, _HIDDEN)
        self.context = nn.LSTM(_HIDDEN, _HIDDEN // 2, batch_first=True, bidirectional=True)
        self.root = nn.Parameter(torch.zeros(1, 1, _HIDDEN))
        self.as_dependent, self.as_head = (nn.Linear(_HIDDEN, _ARC + _RELATION) for _ in range(2))
        self.arc = nn.Linear(_ARC, _ARC + 2 * _FARTHEST + 2)  # a match for each head, and a weight for each distance
        self.relation, self.upos = nn.Linear(3 * _RELATION, relations), nn.Linear(_HIDDEN, tags)
        self.near = nn.Embedding(2 * _FARTHEST + 2, relations)
        self.drop = nn.Dropout(_DROPOUT)
        nn.init.zeros_(self.near.weight)
        nn.init.normal_(self.from_labels.weight, std=0.15)

    def forward(
        self, vectors: Tensor, labels: Tensor, lengths: Tensor, gold_heads: Tensor | None = None
    ) -> tuple[Tensor, Tensor, Tensor]:
        """Scores by sentence and token: of each head (0 is the root), of each relation to each head, of each UPOS.

        Training needs the relations to the `gold_heads` only, which is much quicker.
        """
        count, size, width = vectors.shape
        scale = self.drop(torch.ones(count, 1, width)) / self.spread  # one mask for a whole sentence is quicker too
        hidden = self.from_vectors((vectors - self.centre) * scale) / 2 + self.from_labels(labels)
        own, other = torch.arange(1, size + 1)[:, None], torch.arange(size + 1)[None, :]
        hidden = self.drop(layer_norm(hidden, [_HIDDEN]).relu()) * (own <= lengths[:, None, None])
        hidden = self.drop(hidden + self.context(hidden)[0])
        widths = [_ARC, _RELATION]
        dependents, of_dependents = self.as_dependent(hidden).relu().split(widths, -1)
        heads, of_heads = self.as_head(torch.cat([self.root.expand(count, 1, -1), hidden], 1)).relu().split(widths, -1)
        distances = torch.where(other == 0, 2 * _FARTHEST + 1, (other - own).clamp(-_FARTHEST, _FARTHEST) + _FARTHEST)
        distances = distances.expand(count, -1, -1)
        wanted = self.arc(self.drop(dependents))
        arcs = wanted[..., :_ARC] @ self.drop(heads).transpose(1, 2) / 3 + wanted[..., _ARC:].gather(2, distances)
        arcs = arcs.masked_fill((own == other) | (other > lengths[:, None, None]), -1e4)
        if gold_heads is None:
            left, right = torch.broadcast_tensors(of_dependents[:, :, None], of_heads[:, None])
        else:
            left, right = of_dependents, of_heads.take_along_dim(gold_heads[..., None], 1)
            distances = distances.gather(2, gold_heads[..., None])[..., 0]
        relations = self.relation(torch.cat([left, right, left * right], -1)) + self.near(distances)
        return arcs, relations, self.upos(hidden)


class ArcScorer(NamedTuple):
    """Several networks, each trained without one part of the sentences. Their judgements are averaged."""

    encoder: str
    relations: list[str]
    tags: list[str]
    networks: list[Network]

    def surprisals(self, inputs: Inputs, only: int | None = None) -> Surprisals:
        """With `only`, that network alone judges, as one that has not seen a training sentence must."""
        with torch.no_grad():
            batch = inputs.vectors[None], inputs.labels[None], torch.tensor([len(inputs.vectors)])
            outputs = [network(*batch) for network in (self.networks if only is None else [self.networks[only]])]
            heads, relations, tags = (
                (-torch.stack(scores).mean(0)[0].log_softmax(-1)).clamp(max=_LARGEST_SURPRISAL).numpy()
                for scores in zip(*outputs, strict=True)
            )
        relation_numbers, tag_numbers = ({name: n for n, name in enumerate(names)} for names in self[1:3])

        def of_relation(dependent: int, head: int, relation: str) -> float:
            number = relation_numbers.get(universal(relation))
            return _LARGEST_SURPRISAL if number is None else float(relations[dependent - 1, head, number])

        def of_upos(position: int, upos: str) -> float:
            return float(tags[position - 1, tag_numbers[upos]]) if upos in tag_numbers else _LARGEST_SURPRISAL

        return Surprisals(lambda dependent, head: float(heads[dependent - 1, head]), of_relation, of_upos)

    def to_bytes(self) -> bytes:
        """In the safetensors format, so that reading the file runs nothing."""
        about = {"format": FORMAT, "encoder": self.encoder, "relations": self.relations, "tags": self.tags}
        state = nn.ModuleList(self.networks).state_dict()
        tensors = {name: tensor.contiguous() for name, tensor in state.items()}
        return bytes(save(tensors, {"pattarai": json.dumps(about)}))

    @classmethod
    def read(cls, path: Path) -> "ArcScorer":
        place = Place(str(path))
        try:
            with safe_open(path, "pt") as stored:
                about = json.loads(stored.metadata()["pattarai"])
                state = {name: stored.get_tensor(name) for name in stored.keys()}  # noqa: SIM118 (it is no dict)
            if about["format"] > FORMAT:
                message = f"format {about['format']} is newer than this Pattarai, which reads up to {FORMAT}"
                raise mistake(place, message, "Upgrade Pattarai.")
            sizes = len(state["0.centre"]), len(about["relations"]), len(about["tags"])
            networks = [Network(*sizes).eval() for name in state if name.endswith(".centre")]
            nn.ModuleList(networks).load_state_dict(state)
            return cls(str(about["encoder"]), about["relations"], about["tags"], networks)
        except (SafetensorError, OSError, ValueError, TypeError, LookupError, RuntimeError):
            hint = "Make it again with `pattarai train --encoder NAME`."
            raise mistake(place, "the encoder's scorer is missing or damaged", hint) from None


def load_judge(path: Path) -> Callable[[Result], Surprisals]:
    """The stored scorer with its encoder."""
    scorer = ArcScorer.read(path)
    encoder = _encoder(scorer.encoder)
    if encoder.width != len(scorer.networks[0].centre):
        hint = "Train again with `pattarai train --encoder NAME`."
        raise mistake(Place(str(path)), f"'{scorer.encoder}' is no longer the model that this was trained on", hint)
    return lambda result: scorer.surprisals(inputs_of(result, encoder))


_encoder = lru_cache(1)(Encoder)  # the workbench makes a new parser after each edit


def train_scorer(
    encoder: str, examples: Sequence[tuple[Inputs, Gold]], parts: int, report: Callable[[str], None]
) -> ArcScorer:
    """Network N never sees the examples whose number leaves the remainder N when divided by `parts`."""
    words = [word for _, gold in examples for word in gold.values()]
    relations, tags = sorted({universal(word.relation) for word in words}), sorted({word.upos for word in words})
    rows = []
    for inputs, gold in examples:
        targets = torch.full((len(inputs.vectors), 3), _UNKNOWN)
        for position, word in gold.items():
            targets[position - 1, 2] = tags.index(word.upos)
            if word.head not in (None, position):
                targets[position - 1, :2] = torch.tensor([word.head, relations.index(universal(word.relation))])
        rows.append((*inputs, targets))
    scorer = ArcScorer(encoder, relations, tags, [])
    with torch.random.fork_rng(devices=[]):
        for part in range(parts):
            report(f"training the encoder's scorer, {part + 1} of {parts}")
            torch.manual_seed(part)
            network = Network(rows[0][0].shape[1], len(relations), len(tags))
            _fit(network, [row for n, row in enumerate(rows) if n % parts != part], random.Random(part))
            scorer.networks.append(network.eval())
    return scorer


def _fit(network: Network, rows: list[tuple[Tensor, Tensor, Tensor]], chance: random.Random) -> None:
    every_vector = torch.cat([vectors for vectors, _, _ in rows])
    network.centre, network.spread = every_vector.mean(0), every_vector.std(0, correction=0) + 1e-3
    optimiser = torch.optim.AdamW(network.parameters(), _RATE, betas=(0.9, 0.95), weight_decay=0.1, fused=True)
    starts = list(range(0, len(rows), _BATCH))
    for epoch in range(_EPOCHS):
        optimiser.param_groups[0]["lr"] = _RATE * (1 - epoch / _EPOCHS)
        rows.sort(key=lambda row: len(row[0]) + 4 * chance.random())  # a batch of like lengths needs little padding
        for start in chance.sample(starts, len(starts)):
            vectors, labels, targets = map(list, zip(*rows[start : start + _BATCH], strict=True))
            heads, relations, tags = pad_sequence(targets, True, _UNKNOWN).unbind(-1)
            lengths = torch.tensor([len(own) for own in vectors])
            scores = network(pad_sequence(vectors, True), pad_sequence(labels, True), lengths, heads.clamp(min=0))
            losses = [
                cross_entropy(own.flatten(0, 1), right.flatten(), reduction="sum")
                for own, right in zip(scores, (heads, relations, tags), strict=True)
            ]
            optimiser.zero_grad()
            (torch.stack(losses).sum() / lengths.sum()).backward()
            nn.utils.clip_grad_norm_(network.parameters(), 3.0)
            optimiser.step()
