"""UDPipe 1 as a command, for parsing.py.

python benchmarks/udpipe.py MODEL TRAIN.conllu     trains a model
python benchmarks/udpipe.py MODEL < TEXT           tokenises, tags and parses
"""

import sys
from pathlib import Path

from ufal.udpipe import InputFormat, Model, Pipeline, ProcessingError, Sentence, Sentences, Trainer

# Few passes, since its speed depends only on the model's sizes, which are the default ones.
BRIEFLY = ["epochs=3", "iterations=3", "iterations=1"]


def train(model: Path, treebank: Path) -> None:
    reader, sentences, error = InputFormat.newConlluInputFormat(), Sentences(), ProcessingError()
    reader.setText(treebank.read_text("utf-8"))
    while reader.nextSentence(sentence := Sentence(), error):
        sentences.push_back(sentence)
    trained = Trainer.train("morphodita_parsito", sentences, Sentences(), *BRIEFLY, error)
    if error.occurred():
        sys.exit(error.message)
    model.write_bytes(trained)


def parse(path: Path) -> None:
    model, error = Model.load(str(path)), ProcessingError()
    if not model:
        sys.exit(f"{path} is not a UDPipe model.")
    pipeline = Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu")
    sys.stdout.buffer.write(pipeline.process(sys.stdin.buffer.read().decode(), error).encode())
    if error.occurred():
        sys.exit(error.message)


if __name__ == "__main__":
    (train if len(sys.argv) > 2 else parse)(*map(Path, sys.argv[1:]))
