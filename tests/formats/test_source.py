import io

import pytest

from solver.formats import source
from solver.formats.source import load
from tests.formats.facts import refused

TEXT = "job,duration,due\nMüller,1,2\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_and_any_line_end(file, encoding, line_end):
    loaded = load(file(TEXT.replace("\n", line_end).encode(encoding)))
    assert (loaded.text, loaded.warnings) == (TEXT, ())


def test_a_code_page_is_never_guessed_silently(file):
    loaded = load(file(TEXT.encode("cp1252")))
    assert loaded.text == TEXT
    assert "Windows-1252" in str(loaded.warnings[0])


def test_paths_and_text_streams(tmp_path):
    path = tmp_path / "a.csv"
    path.write_bytes(TEXT.encode())
    assert load(path) == load(str(path)) == source.Source("a.csv", TEXT)
    assert load(io.StringIO(TEXT)).text == TEXT


@pytest.mark.parametrize(
    ("content", "facts"),
    [
        (b"", ["empty"]),
        (b" \n\n", ["empty"]),
        (b"a,b\n\x1b[31mred,1\n", ["line 2", "0x1b"]),
    ],
)
def test_refusals_name_the_file_and_the_cause(file, content, facts):
    with refused("file.csv", *facts):
        load(file(content))


def test_what_cannot_be_opened(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with refused(str(path)):
            load(path)
    with refused("list"):
        load(["a.csv"])


def test_a_file_over_the_limit_is_not_read_to_its_end(file, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 2**20)
    stream = file(b"1 " * 2**20)
    with refused("file.csv", "1 MB"):
        load(stream)
    assert stream.tell() == 2**20 + 1
