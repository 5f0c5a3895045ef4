import io
import os

import pytest

from pattarai.core import SourceError
from pattarai.core.encodings.decoding import decoded_lines
from pattarai.core.files import read_lines, read_source, read_toml, replacing, source_files, write_text


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_lines_are_the_same_in_any_unicode_encoding(path, encoding, ending):
    path.write_bytes(f"அ{ending}{ending}b\u2028c".encode(encoding))
    assert list(read_lines(path)) == ["அ", "", "b\u2028c"]


@pytest.mark.parametrize(("data", "message"), [(b"a\nb\n\xff\n", "not UTF-8"), (b"a\nb\nc\0\n", "not a text file")])
def test_bad_bytes_are_reported_at_their_line_after_the_good_lines(data, message):
    lines = decoded_lines(io.BytesIO(data), "input")
    assert [next(lines), next(lines)] == ["a", "b"]
    with pytest.raises(SourceError, match=f"input:3: error: this is {message}"):
        next(lines)


def test_a_missing_file_and_a_folder_are_errors(path):
    for unreadable in (path, path.parent):
        with pytest.raises(SourceError, match="cannot read the file"):
            list(read_lines(unreadable))


def test_source_that_looks_the_same_is_the_same(path):
    path.write_text("“க\u0bc6\u0bbe”\u00a0a\u200bb", "utf-8")
    assert read_source(path) == '"க\u0bca" ab\n'


def test_editors_files_are_not_sources(tmp_path):
    for name in ("b.tsv", "a.tsv", ".#a.tsv", "~$a.tsv", "#a.tsv"):
        (tmp_path / name).touch()
    (tmp_path / "folder.tsv").mkdir()
    assert [path.name for path in source_files(tmp_path, "*.tsv")] == ["a.tsv", "b.tsv"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# format\nformat = 3", ":2: error: format 3 is newer"),
        ("name = 'x'", ":1: error: the format version is missing"),
        ("format = true", ":1: error: the format version is missing"),
        ("format = 1\nname = x", ":2:8: error: not valid TOML"),
    ],
)
def test_settings_need_a_version_that_we_read(path, text, message):
    path.write_text(text)
    with pytest.raises(SourceError, match=message):
        read_toml(path, 2)


def test_an_interrupted_write_leaves_the_old_file_and_no_other(path):
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="modes and links are POSIX's")
def test_a_write_keeps_the_mode_and_goes_through_a_link(path):
    path.write_text("old")
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    write_text(link, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o640, True)


def test_a_write_that_cannot_be_done_is_an_error(path):
    for target in (path / "below", path.parent):
        with pytest.raises(SourceError, match="cannot write the file"):
            write_text(target, "text")
