"""A frozen pretrained encoder, which turns each word of a sentence into a vector. It needs the extra `encoder`."""

from collections.abc import Sequence
from importlib.util import find_spec
from threading import Lock
from typing import TYPE_CHECKING

from ...core.errors import PattaraiError

if TYPE_CHECKING:
    from torch import Tensor

# The layers that are read, as shares of the encoder's depth. The middle ones know most about syntax.
_DEPTHS = (1 / 2, 2 / 3, 5 / 6)
_MOST_PIECES = 500  # in one pass; a longer sentence is encoded in parts
_MOST_PIECES_OF_A_WORD = 24


def require_extra() -> None:
    if not all(map(find_spec, ("torch", "transformers", "safetensors"))):
        raise PattaraiError(
            "An encoder needs torch and transformers: pip install 'pattarai[encoder]'\n"
            "  To parse without it, run `pattarai train --off`, or train again without --encoder."
        )


class Encoder:
    """`name` is a model's name at Hugging Face, or a folder that holds one. No code of the model's own is ever run.

    Only with `may_fetch` is it downloaded, so that parsing in somebody else's workspace never uses the network.
    """

    def __init__(self, name: str, *, may_fetch: bool = False) -> None:
        require_extra()
        import torch
        from transformers import AutoModel, AutoTokenizer
        from transformers.utils import logging

        logging.set_verbosity_error()
        logging.disable_progress_bar()
        self.name, self._turn = name, Lock()
        for only_local in (True, False) if may_fetch else (True,):
            options = {"local_files_only": only_local, "trust_remote_code": False}
            try:
                self._tokeniser = AutoTokenizer.from_pretrained(name, **options)
                self._model = AutoModel.from_pretrained(name, use_safetensors=True, dtype=torch.float32, **options)
                break
            except Exception as error:  # the hub's client raises errors of many kinds
                cause = str(error).strip().partition("\n")[0]
        else:
            raise PattaraiError(
                f"The encoder '{name}' cannot be loaded: {cause}\n"
                f"  Check the name. Fetch the model with `hf download {name}`, or name a folder that holds it."
            )
        config = self._model.config
        if config.is_encoder_decoder or None in (self._tokeniser.cls_token_id, self._tokeniser.sep_token_id):
            raise PattaraiError(f"'{name}' is not an encoder of BERT's kind. Try FacebookAI/xlm-roberta-base.")
        self._layers = [round(config.num_hidden_layers * depth) for depth in _DEPTHS]
        self._room = min(_MOST_PIECES, getattr(config, "max_position_embeddings", 512) - 4)
        self.width: int = 2 * config.hidden_size
        if (stack := getattr(getattr(self._model, "encoder", None), "layer", None)) is not None:
            del stack[self._layers[-1] :]  # nothing reads the layers above

    def vectors(self, forms: Sequence[str]) -> "Tensor":
        """A row for each token: the mean of its pieces, and then its last piece, which holds the ending."""
        import torch

        with self._turn, torch.no_grad():
            words = self._tokeniser(list(forms), add_special_tokens=False)["input_ids"]
            parts: list[list[list[int]]] = [[]]
            for pieces in (pieces[-_MOST_PIECES_OF_A_WORD:] or [self._tokeniser.unk_token_id] for pieces in words):
                if sum(map(len, parts[-1])) + len(pieces) > self._room:
                    parts.append([])
                parts[-1].append(pieces)
            rows = []
            for part in parts:
                ids = [
                    self._tokeniser.cls_token_id,
                    *(n for pieces in part for n in pieces),
                    self._tokeniser.sep_token_id,
                ]
                layers = self._model(torch.tensor([ids]), output_hidden_states=True).hidden_states
                mixed = torch.stack([layers[number][0, 1:-1] for number in self._layers]).mean(0)
                rows += [torch.cat([own.mean(0), own[-1]]) for own in mixed.split([len(pieces) for pieces in part])]
            return torch.stack(rows)
