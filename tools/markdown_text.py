"""Turns the plain text of docstrings and help texts into Markdown."""

import re


def prose(text: str, docs_folder: str) -> str:
    """Return the text on one line, with flags as code and the manual's paths as links.

    `docs_folder` is the way from the page to the manual's top folder, such as "..".
    """
    parts = re.split(r"(`[^`]*`)", " ".join(text.split()))
    for index in range(0, len(parts), 2):  # the odd parts are code already
        part = re.sub(r"([*\[\]])", r"\\\1", parts[index]).replace("<", "&lt;")
        part = re.sub(r"(?<![\w-])--\w[\w-]*", r"`\g<0>`", part)
        parts[index] = re.sub(r"docs/([\w/-]+\.md)", rf"[\g<0>]({docs_folder}/\1)", part)
    return "".join(parts)


def fenced(text: str, language: str) -> str:
    return f"```{language}\n{text.rstrip()}\n```"
