"""Every figure in docs/internals/performance.md: the rows of analysing.py, chart.py and parsing.py.

python benchmarks/speed.py TEXT TRAIN.conllu TEST.conllu [--udpipe MODEL]
"""

import sys
import tempfile
from itertools import chain
from pathlib import Path

import analysing
import chart
import parsing
from timing import report

if __name__ == "__main__":
    arguments = parsing.read_arguments(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        sys.exit(report(chain(analysing.rows(scratch), chart.rows(scratch), parsing.rows(scratch, arguments))))
