"""Decodes an uploaded file, in whatever encoding it was saved."""

import codecs
import re

from grader.notation.errors import NotationError

_OTHER_FILES = (
    (rb"\s*%PDF-", "a PDF file"),
    (rb"PK\x03\x04.*?word/", "a Word document"),
    (rb"PK\x03\x04.*?xl/", "an Excel workbook"),
    (rb"PK\x03\x04.*?opendocument", "an OpenDocument file"),
    (rb"PK\x03\x04|\x1f\x8b|Rar!\x1a|7z\xbc\xaf", "a compressed archive"),
    (rb"\xd0\xcf\x11\xe0", "a Word or other Office document"),
    (rb"\{\\rtf", "a rich text (RTF) document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM.{4}\x00{4}", "a picture"),
    (rb"RIFF.{4}WEBP|.{4}ftyp(?:hei|mif|avif)", "a picture"),
)
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_EAST_ASIAN = ("cp932", "gb18030", "cp949", "cp950", "euc_jp")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", *_EAST_ASIAN)
_ONLY_SIGNS = re.compile(r"[\x00-\x7f\xa0\u3000à®–—―‘’“”•×→⇒│∣｜；，：ελΛΣ∈]*")


def decode(data: bytes) -> str:
    """Return the text of a file. A PDF, a picture or the like is refused, and named in the message."""
    check_is_text(data)
    if encoding := _wide_or_marked(data):
        text = _decoded(data, encoding)
        if text is None:
            raise NotationError("The file is damaged or mixes encodings. Save it again as UTF-8 text.")
    elif (text := _decoded(data, "utf-8")) is None:
        _check_not_mostly_utf8(data)
        text = _legacy(data)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text):
        raise _not_text("a binary file")
    return text


def check_is_text(data: bytes) -> None:
    """Refuse a file that begins as a PDF, a picture or the like does."""
    for signature, what in _OTHER_FILES:
        if re.match(signature, data[:65536], re.DOTALL):
            raise _not_text(what)


def _not_text(what: str) -> NotationError:
    return NotationError(f"This is {what}, not plain text. Paste its text, or save it as a .txt file.")


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (ValueError, LookupError):
        return None


def _wide_or_marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in every other byte of its ASCII characters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _check_not_mostly_utf8(data: bytes) -> None:
    """Refuse UTF-8 with a few stray bytes. Decoding it with a code page would garble all the rest."""
    text = data.decode(errors="surrogateescape")
    strays = len(text) - len(data.decode(errors="ignore"))
    if len(text) - len(text.encode("ascii", errors="ignore")) >= 2 * strays:
        before = re.split(r"[\udc80-\udcff]", text, maxsplit=1)[0]
        line = len(re.findall(r"\r\n?|\n", before)) + 1
        raise NotationError("This line is not UTF-8, as the rest is. Type it again, and save as UTF-8.", line)


def _legacy(data: bytes) -> str:
    """Decode text that is not Unicode.

    Answers are too short for statistical detection, so first look for an encoding that gives arrows or ε.
    """
    declared = re.match(rb"<\?xml[^>]{0,80}encoding=.((?i:iso-8859|windows)-\d+)", data)
    if declared and (text := _decoded(data, declared[1].decode())):
        return text
    for encoding in ("cp1252", *_EAST_ASIAN, "cp1253"):
        if (text := _decoded(data, encoding)) and _ONLY_SIGNS.fullmatch(text):
            return text
    for encoding in _EAST_ASIAN:
        if (text := _decoded(data, encoding)) and re.search(r"→|[|>] *[ελ]", text):
            return text
    for encoding in ("cp1253", "cp437"):
        if (text := _decoded(data, encoding)) and re.search(r"[|>=/][ \t]*[ελΛ](?!\w)", text):
            return text
    is_other_script = re.search(rb"[\xc0-\xff]{3}|[\x81-\x9f][\x80-\xff].?[\x80-\xff]", data)
    western = None if is_other_script else _decoded(data, "cp1252")
    return _likeliest(data) if western is None else western


def _likeliest(data: bytes) -> str:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(data, cp_isolation=list(_CODE_PAGES), preemptive_behaviour=False).best()
    return data.decode("cp1252", errors="replace") if best is None else str(best)
