"""The segmenter against the transducer's cuts on stems that training never saw, and its effect on the guesser.

    python benchmarks/segmenter.py borders [--words 4000] [--quick]
    python benchmarks/segmenter.py guesser FILE.conllu... [--text FILE]

`borders` needs wordfreq and morfessor. A fifth of the lexicon's stems is held out, and every system learns from the
same words, generated from the other stems; the last two rows learn from frequent words of those stems instead.
The tests are words of held-out stems: generated ones, and frequent ones.
"""

import argparse
import random
import time
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import pycrfsuite

from pattarai.core.files import read_lines
from pattarai.core.formats.treebank import read_treebank
from pattarai.morphology import Morphology, Reading, Segmentation, Segmenter
from pattarai.morphology.learned.segmenter.evaluation import border_scores
from pattarai.morphology.learned.segmenter.features import INCREMENTS, ORDERS, ORTHOGRAPHY, SANDHI, WORD_LIST, Design
from pattarai.morphology.learned.segmenter.guesses import weigh_guesses
from pattarai.morphology.learned.segmenter.random_words import drawn_examples
from pattarai.morphology.learned.segmenter.reference import references
from pattarai.morphology.learned.segmenter.segmenter import TRAINING_WORDS
from pattarai.morphology.learned.segmenter.training import train_segmenter

GROUPS = {"I": INCREMENTS, "O": ORTHOGRAPHY, "S": SANDHI}
ABLATIONS = [(ORDERS[0], added) for added in ("", "IOS")]
ABLATIONS += [(order, added) for order in ORDERS[1:] for added in ("", "I", "O", "S", "IO", "IOS")]
TEST_WORDS, FREQUENT_WORDS, CONTEXT = 1000, 6000, 5
Cutter = Callable[[str, frozenset[str]], Segmentation]  # from a word's sounds and the stems to take as unlisted


def is_held_out(stem: str) -> bool:
    return zlib.crc32(stem.encode()) % 5 == 0


def unlabelled(pieces: list[str]) -> Segmentation:
    return Segmentation(tuple(pieces), ("",) * len(pieces))


def linear_chain(training: list[Segmentation], folder: Path) -> Cutter:
    """Each sound begins, continues or ends a morph, or is one; the features are the strings to its left and right."""

    def features(sounds: str) -> list[list[str]]:
        padded, sizes = f"^{sounds}$", range(1, CONTEXT + 1)
        return [
            ["any", *(f"{padded[:at][-size:]}|" for size in sizes), *(f"|{padded[at:][:size]}" for size in sizes)]
            for at in range(1, len(sounds) + 1)
        ]

    trainer, tagger = pycrfsuite.Trainer("lbfgs", {"c2": 0.1, "max_iterations": 100}, False), pycrfsuite.Tagger()
    for word in training:
        tags = "".join(f"B{'M' * (len(piece) - 2)}E" if piece[1:] else "S" for piece in word.pieces)
        trainer.append(features(word.sounds), list(tags))
    trainer.train(str(folder / "crf"))
    tagger.open(str(folder / "crf"))

    def cut(sounds: str, _: frozenset[str]) -> Segmentation:
        borders = [at for at, tag in enumerate(tagger.tag(features(sounds))) if at and tag in "BS"]
        return unlabelled([sounds[start:end] for start, end in pairwise([0, *borders, len(sounds)])])

    return cut


def morfessor_baseline(training: list[Segmentation], supervised: bool) -> Cutter:
    import morfessor

    random.seed(0)
    morfessor.utils.show_progress_bar = False
    model = morfessor.BaselineModel()
    model.load_data((1, word.sounds) for word in training)
    if supervised:
        model.set_annotations({word.sounds: [list(word.pieces)] for word in training})
    model.train_batch()
    return lambda sounds, _: unlabelled(model.viterbi_segment(sounds)[0])


def borders(morphology: Morphology, words: int, quick: bool) -> None:
    from wordfreq import top_n_list

    training = drawn_examples(morphology, words, lambda entry: not is_held_out(entry.stem))
    generated = drawn_examples(morphology, TEST_WORDS, lambda entry: is_held_out(entry.stem))
    known = list(references(morphology, filter(morphology.model.script.is_native, top_n_list("ta", FREQUENT_WORDS))))
    frequent = [word for word in known if all(map(is_held_out, word.entries))]
    from_text = [word for word in known if not any(map(is_held_out, word.entries))][:words]
    print(f"{len(training)} training words; {len(generated)} generated and {len(frequent)} frequent test words.")
    print("Border F1 with the test word's stem taken out of the word list / left in it.\n")
    print("| system | generated | frequent | training, CPU s |\n| --- | --- | --- | --- |")

    def systems(folder: Path) -> Iterator[tuple[str, Callable[[], Cutter]]]:
        yield "Morfessor, unsupervised", partial(morfessor_baseline, training, False)
        yield "Morfessor, given the cuts", partial(morfessor_baseline, training, True)
        yield "linear-chain CRF", partial(linear_chain, training, folder)
        for order, added in [(Design().order, "IOS")] if quick else ABLATIONS:
            design = Design(order, (WORD_LIST, *map(GROUPS.get, added)))
            yield (
                f"S-CRF {order} {'+'.join(['', *added])}",
                lambda d=design: train_segmenter(morphology, training, d).best,
            )
        yield "linear-chain CRF, trained on frequent words", partial(linear_chain, from_text, folder)
        yield "S-CRF, default, trained on frequent words", lambda: train_segmenter(morphology, from_text).best

    with TemporaryDirectory() as folder:
        for name, train in systems(Path(folder)):
            started = time.process_time()
            cut = train()
            seconds, cells = time.process_time() - started, []
            for test in (generated, frequent):
                hidings = (True, False) if name.startswith("S-CRF") else (True,)
                runs = (((w, cut(w.sounds, w.entries if hide else frozenset())) for w in test) for hide in hidings)
                cells.append(" / ".join(f"{border_scores(run).f1:.1f}" for run in runs))
            print(f"| {name.strip()} | {' | '.join(cells)} | {seconds:.0f} |", flush=True)


def guesser(morphology: Morphology, treebanks: list[Path], weights: list[float], text: Path | None) -> None:
    """Few treebank words are unknown, so the nouns and verbs of held-out stems are also guessed as if they were."""
    script, analyser = morphology.model.script, morphology.analyser
    if text:
        words = (token.form for line in read_lines(text) for token in morphology.tokeniser.tokens(line))
        unseen = (word for word in references(morphology, words) if not any(map(is_held_out, word.entries)))
        training = list(islice(unseen, TRAINING_WORDS))
    else:
        training = drawn_examples(morphology, TRAINING_WORDS, lambda entry: not is_held_out(entry.stem))
    segmenter = Segmenter.from_json(train_segmenter(morphology, training).to_json(), morphology)
    lists = segmenter.features.gazetteers
    lists.words = {stem: upos for stem, upos in lists.words.items() if not is_held_out(stem)}

    def as_if_unknown(best: Reading) -> bool:
        return best.upos in ("NOUN", "PROPN", "VERB") and all(is_held_out(m.entry.stem) for m in best.members)

    print(f"Wrong first lemmas, by the segmenter's weight.\n\n| words | types | {' | '.join(map(str, weights))} |")
    print("| --- " * (len(weights) + 2) + "|")
    for path in treebanks:
        tokens = {(script.normalise(t.form), t.lemma) for sentence in read_treebank(path) for t in sentence.tokens}
        known = {pair: morphology.analyse(pair[0], guess=False) for pair in tokens if script.is_native(pair[0])}
        unknown = [pair for pair, readings in known.items() if not readings]
        hidden = [pair for pair, readings in known.items() if readings and as_if_unknown(readings[0])]
        for title, pairs in [("unknown", unknown), ("held-out stems", hidden)]:
            errors = []
            for weight in weights:
                analyser.reweigh_guesses = partial(weigh_guesses, morphology, segmenter, weight) if weight else None
                errors.append(sum([r.lemma for r in analyser.guesses(w, 0.001)[:1]] != [lemma] for w, lemma in pairs))
            print(f"| {path.stem}, {title} | {len(pairs)} | {' | '.join(map(str, errors))} |", flush=True)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("what", choices=["borders", "guesser"])
    options.add_argument("treebanks", nargs="*", type=Path)
    options.add_argument("--words", type=int, default=TRAINING_WORDS, help="how many to train on")
    options.add_argument("--quick", action="store_true", help="only the default design, without the ablations")
    options.add_argument("--weights", type=float, nargs="+", default=[0, 0.05, 0.15, 0.4])
    options.add_argument("--text", type=Path, help="for `guesser`, train on the words of this text")
    arguments = options.parse_args()
    if arguments.what == "borders":
        borders(Morphology.load(), arguments.words, arguments.quick)
    else:
        guesser(Morphology.load(), arguments.treebanks, arguments.weights, arguments.text)


if __name__ == "__main__":
    main()
