"""The lines that a workspace needs in git's own files."""

_LINES = {
    ".gitignore": ("# Pattarai's run history and lock files", "/.pattarai/", ".*.lock", ".*.tmp"),
    # `union` is built into git, so it needs no set-up. It keeps the lines of both sides.
    ".gitattributes": (
        "# What two branches add to these files merges without a conflict",
        "/morphology/lexicon/added.tsv merge=union",
        "*.suite merge=union",
        "*.accepted merge=union",
        "*.dismissed merge=union",
        "/testsuites/**/*.txt merge=union",
    ),
}
GIT_FILES = tuple(_LINES)


def completed(name: str, present: bytes) -> bytes:
    """The file with the lines that it lacks. The folder may have been a repository already, so nothing is taken out."""
    comment, *wanted = (line.encode() for line in _LINES[name])
    missing = [line for line in wanted if line not in present.splitlines()]
    return present + b"\n" * bool(present) + b"\n".join([comment, *missing, b""]) if missing else present
