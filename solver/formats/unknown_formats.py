"""Recognises kinds of file that antplan cannot read, so that the error can say what the file is."""

import io
import re
import zipfile

from solver.model.errors import InputError

_KNOWN = "It reads tables as text, xlsx, xls or ods, projects, and some benchmark formats."
_UNPACK = "Unpack it, and give the files that are in it."
_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a text document",
    b"PAR1\x15": "a Parquet file",
    b"ARROW1": "an Arrow file",
    b"SQLite format 3": "a database",
    b"\x00\x01\x00\x00Standard": "a database",
    b"\x89HDF": "an HDF5 file",
    b"\x93NUMPY": "a NumPy array",
    b"MATLAB 5.0": "a MATLAB file",
}
_ARCHIVES = (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a")
_ZIP_PARTS = {
    "word/": "a Word document",
    "ppt/": "a presentation",
    "Index/": "a file of Apple's Numbers",
}
# `n = 5;` in MiniZinc and OPL, `param n := 5;` in AMPL, and `- key: value` in YAML.
_STATEMENT = re.compile(
    r"^[ \t]*(?:\w+ *= *(?:[\[{]|array\dd|[\d.]+ *; *$)|(?:param|set) .*:=|- \w+: )", re.MULTILINE
)
_OPENINGS = {
    "JSON": r'\s*\[\s*(?:\{\s*"|\[)',
    "XML": r"\s*<\w+[^<>]*>\s*<",
}


def error(what: str = "", advice: str = _KNOWN) -> InputError:
    """Return the error for a file in an unknown format. `what` names its kind, such as "a PDF"."""
    opening = f"this is {what}, in" if what else "this is in"
    return InputError(f"{opening} a format that antplan does not know. {advice}")


def refuse_binary(data: bytes) -> None:
    """Raise `InputError` if the bytes begin like an archive, a picture or a similar format."""
    if data.startswith(_ARCHIVES):
        raise error("a packed file", _UNPACK)
    for signature, what in _SIGNATURES.items():
        if data.startswith(signature):
            raise error(what)


def refuse_other_containers(data: bytes) -> None:
    """Raise `InputError` for a file that is packed like a workbook but is something else.

    Word documents and zip archives are examples. A damaged file is left to the workbook's reader.
    """
    if not data.startswith(b"PK"):
        if (
            "WordDocument".encode("utf-16-le") in data
            and "Workbook".encode("utf-16-le") not in data
        ):
            raise error("a Word document")
        return
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError, OSError):
        return
    if re.search(rb"opendocument\.(?:text|presentation)", data[:200]):
        raise error("a text document or a presentation")
    if not any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in names):
        kinds = (
            what for part, what in _ZIP_PARTS.items() if any(n.startswith(part) for n in names)
        )
        raise error(what) if (what := next(kinds, "")) else error("a zip archive", _UNPACK)


def refuse_text(text: str) -> None:
    """Raise `InputError` if the text looks like JSON, XML or data for a modelling language."""
    if len(_STATEMENT.findall(text[:20_000])) > 1:
        raise error("data for a program or a modelling language")
    for what, opening in _OPENINGS.items():
        if re.match(opening, text):
            raise error(what)
