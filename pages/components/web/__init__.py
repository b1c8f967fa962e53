"""Loads JavaScript and CSS. Shared files are here, and a page's own in `views/<page>/web`."""

import re
from pathlib import Path

import streamlit as st

_SHARED = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";$', re.MULTILINE)


def asset(name: str, page: str = "") -> str:
    """Return the text of a shared file or, if `page` is given, of one of that page's files."""
    return (_folder(page) / name).read_text(encoding="utf-8")


def script(name: str, page: str = "") -> str:
    """Return a JavaScript module and all that it imports as one text, as a component needs it."""
    texts: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in texts:
            text = path.read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                add((path.parent / imported).resolve())
            texts[path] = _IMPORT.sub("", text)

    add(_folder(page) / name)
    return "\n".join(texts.values())


def add_stylesheet(name: str, page: str = "") -> None:
    st.html(f"<style>{asset(name, page)}</style>")


def _folder(page: str) -> Path:
    return _SHARED.parents[1] / "views" / page / "web" if page else _SHARED
