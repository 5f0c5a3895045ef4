"""Words: the script, tokens, the meta-morph compiler, the analyser and the generator."""

from .generator import Form
from .morphology import Morphology
from .reading import Reading
from .tokens import Sentence, Token

__all__ = ["Form", "Morphology", "Reading", "Sentence", "Token"]
