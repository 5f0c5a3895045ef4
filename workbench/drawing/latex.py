"""What all LaTeX output shares: escaping, a font for each script, and the frame of a whole document."""

import re
from itertools import groupby

from ...core.display import script_of

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", '"': r"\textquotedbl{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
)
_FONT_COMMAND = re.compile(r"\\text([A-Z][a-z]+)\{")
_MAIN_FONT = r"\IfFontExistsTF{Noto Serif}{\setmainfont{Noto Serif}[Ligatures=TeXOff]}{}"


def escaped(text: str) -> str:
    r"""Text for LaTeX. Each run of an Indic script is set in a command named for it, such as \textTamil."""
    runs = ((script, "".join(run)) for script, run in groupby(text, script_of))
    return "".join(rf"\text{script}{{{run}}}" if script else run.translate(_ESCAPES) for script, run in runs)


def font_commands(source: str) -> list[str]:
    """Lines that give each script in the source a Noto font, unless the user's document has given it another."""
    return [
        rf"\providecommand\text{script}[1]{{{{\fontspec{{Noto Serif {script}}}[Script={script},Scale=0.9]#1}}}}%"
        for script in sorted(set(_FONT_COMMAND.findall(source)))
    ]


def latex_document(packages: str, body: str) -> str:
    """`packages` is the class and the packages, of which fontspec must be one."""
    fonts = font_commands(body)
    body = "".join(line for line in body.splitlines(keepends=True) if line.rstrip() not in fonts)
    preamble = "\n".join([packages.rstrip(), _MAIN_FONT, *fonts])
    return f"% Compile with xelatex or lualatex.\n{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n"
