"""What every tree can do, whether it was parsed, read from a suite, or made for a picture."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

_Part = TypeVar("_Part", bound="Constituent[Any]")
_Built = TypeVar("_Built")
_MOST_WORDS_SHOWN = 12  # in a repr


def escaped(form: str) -> str:
    """A word as it is written in brackets."""
    return form.replace("(", "-LRB-").replace(")", "-RRB-")


class Constituent(Generic[_Part]):
    """A phrase, which has `children`; or a word, which has a `form` and a `position` that counts from 1.

    A phrase may be discontinuous, so its words need not be next to each other. The subclasses only store the fields,
    each with what its maker knows besides: the parser's `Phrase` and `Leaf`, a suite's `Node` and a picture's `Tree`.
    """

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def label(self) -> str: ...
        @property
        def role(self) -> str: ...
        @property
        def children(self) -> Sequence[_Part]: ...
        @property
        def position(self) -> int: ...
        @property
        def form(self) -> str: ...

    @property
    def name(self) -> str:
        return f"{self.label}:{self.role}" if self.role else self.label

    @property
    def is_punctuation(self) -> bool:
        return bool(self.form) and not any(map(str.isalnum, self.form))

    @property
    def positions(self) -> Sequence[int]:
        """The words that it covers, in order. Punctuation belongs to no phrase."""
        return tuple(word.position for word in self.words() if not word.is_punctuation or word is self)

    def walk(self) -> Iterator[_Part]:
        """This node and all below it, each before its children."""
        waiting = [cast(_Part, self)]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def words(self) -> list[_Part]:
        """Its words and punctuation, in the order of the sentence."""
        return sorted((node for node in self.walk() if node.form), key=lambda word: word.position)

    def convert(self, build: Callable[[_Part, list[_Built]], _Built]) -> _Built:
        """Make something of each node from what was made of its children. No tree is too deep for it."""
        built: list[_Built] = []
        for node in reversed(list(self.walk())):
            built.append(build(node, [built.pop() for _ in node.children]))
        return built[0]

    def brackets(self) -> str:
        """One line that `nltk.Tree.fromstring` reads, as `parse --format brackets` prints it."""

        def written(node: _Part, children: list[str]) -> str:
            if not node.form:
                return f"({' '.join([node.name, *children])})"
            word = (f"{node.position}=" if node.position else "") + escaped(node.form)
            return f"({node.name} {word})" if node.name else word

        return self.convert(written)

    def to_nltk(self, roles: bool = True, positions: bool = False) -> Any:
        """An `nltk.Tree`, with labels such as NC:subject, or without `roles`, NC.

        NLTK keeps a phrase's words together, so the leaves of a discontinuous tree are not in the sentence's order.
        With `positions`, each leaf is the word's index from 0, which is how NLTK's `pretty_print` takes such a tree.
        """
        from nltk import Tree

        def built(node: _Part, children: list[Any]) -> Any:
            label, word = node.name if roles else node.label, node.position - 1 if positions else node.form
            return Tree(label, [word] if node.form else children) if label else word

        return self.convert(built)

    def describe(self) -> str:
        """Its label and words, with … at each gap."""
        words, pieces = self.words(), [self.name]
        for before, word in zip([None, *words], words, strict=False):
            pieces += ["…", word.form] if before and word.position > before.position + 1 else [word.form]
        return " ".join(pieces).strip()

    def fits(self, actual: "Constituent[Any]") -> bool:
        """Whether a node has this one's words, and its label and role where it gives them."""
        named = self.label in ("", actual.label) and self.role in ("", actual.role)
        return named and tuple(self.positions) == tuple(actual.positions)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {shortened(self.describe())}>"


def shortened(text: str) -> str:
    """The first few words of a text, for a repr."""
    words = text.split()
    return " ".join(words[:_MOST_WORDS_SHOWN] + ["…"] * (len(words) > _MOST_WORDS_SHOWN))
