"""Decodes a file's bytes to text, and guesses the encoding if it is not Unicode."""

import codecs
import re

from solver.model.errors import InputError, quote

CODE_PAGES = {  # those that the Instance page offers
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp850": "DOS, Western",
    "mac_roman": "Old Macintosh",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
_BYTE_ORDER_MARKS = (  # UTF-32 first: its mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each code page with the letters that its languages use, the most common page first.
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CENTRAL = "ąćęłńóśźżáčďéěíňřšťúůýžäôĺľŕöőüűăâîşţđ"
_LATIN = {
    "cp1252": _WESTERN + "ðþýÿ",
    "cp1250": _CENTRAL,
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "iso8859_2": _CENTRAL,
    "cp852": _CENTRAL,
}
_OTHER = ["cp1251", "cp1253", "cp1255", "cp1256", "cp866", "cp932", "gb18030", "cp949", "big5"]
_SIGNS = "\u00a0’´–—°€£µ×·®™…"  # these may touch a word
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE = 200_000  # bytes


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """Return the text, with the name of the encoding if that was guessed and otherwise None.

    `encoding` is used only if the bytes are not Unicode.
    """
    marked = next((code for mark, code in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if marked is None and data[:200].count(0) > len(data[:200]) // 4:  # UTF-16 with no mark
        marked = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(marked or "utf-8"), None
    except UnicodeDecodeError as error:
        if marked:
            raise InputError(
                "this is not plain text: it is damaged, or in an unknown format. "
                "Save it again as CSV or as a workbook."
            ) from None
        begin = max(error.start - 100, 0)
    data = data.removeprefix(codecs.BOM_UTF8)
    if encoding:
        try:
            return data.decode(encoding), None
        except (LookupError, ValueError):
            raise InputError(
                f"it cannot be read in the encoding {quote(encoding)}. Try one like cp1252."
            ) from None
    sample = data[:begin][-_SAMPLE:] + data[begin : begin + _SAMPLE]
    strays = len(_STRAY.findall(loosely := sample.decode(errors="surrogateescape")))
    if sum(not char.isascii() for char in loosely) > 3 * strays:  # two files were joined
        text = data.decode(errors="surrogateescape")
        return _STRAY.sub(_as_western, text), "UTF-8 mixed with Windows-1252"
    guess = _guess_code_page(sample)
    return data.decode(guess, errors="replace"), guess.replace("cp125", "Windows-125")


def _as_western(stray: re.Match[str]) -> str:
    """Decode one byte that was not valid UTF-8 as Windows-1252."""
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _guess_code_page(sample: bytes) -> str:
    """Return the code page in which a sample of bytes is most likely written."""
    # Statistics misjudge the few accents of a table, so Latin pages are judged by their letters.
    words = b" ".join(dict.fromkeys(w for w in re.split(rb"[\s,;|]+", sample) if not w.isascii()))
    japanese = words.decode("cp932", "replace")
    if "\ufffd" not in japanese and re.search("[ぁ-ー]{3}", japanese):
        return "cp932"
    oddities = {
        page: _count_oddities(words.decode(page, "replace"), _LATIN[page]) for page in _LATIN
    }
    latin = min(oddities, key=oddities.__getitem__)
    non_ascii = sum(byte > 127 for byte in words)
    is_all_accents = non_ascii > max(4 * len(re.findall(rb"[a-zA-Z]", words)), 4)
    if is_all_accents or oddities[latin] > max(non_ascii / 4, 1):
        from charset_normalizer import from_bytes

        if best := from_bytes(words, cp_isolation=_OTHER).best():
            # The two share their bytes, and Korean tables hardly use Chinese characters.
            is_chinese = best.encoding == "cp949" and re.search("[一-鿿]", str(best))
            return "gb18030" if is_chinese else best.encoding
    return latin


def _count_oddities(text: str, letters: str) -> int:
    """Count the characters that are unlikely where they stand, given a language's `letters`."""
    count = 0
    for before, char, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if char.isascii() or char in _SIGNS:
            continue
        if char.lower() in letters:
            count += char.isupper() and before.islower()
        elif char in "²³":
            count += after.isalpha() or before != "m"
        elif char in "„“”‘«»":
            count += before.isalpha() and after.isalpha()
        else:
            count += 1
    return count
