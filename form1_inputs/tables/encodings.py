"""Decoding a text file, whichever encoding it was saved in."""

import codecs
import re

from form1_inputs.common.limits import refusal
from statements import Finding, InputError, Severity, Source

WESTERN = "cp1252"
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Western words have an accented letter here and there; other scripts have runs of such bytes.
_OTHER_SCRIPT = re.compile(rb"[\x81-\x90\x98-\x9f\xa1-\xff]{4}|(?:[\x81-\x83][\x40-\x7e]){2}")
_SAMPLE_BYTES = 200_000
_WESTERN_FALLBACK = "to4-western"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error(_WESTERN_FALLBACK, _as_western)


def encoding_of(content: bytes, *, is_whole: bool = True) -> str:
    """Detect the encoding: by byte-order mark, else UTF-16 or UTF-8, else a Windows code page."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 3:
            return encoding
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(content, final=is_whole)
    undecodable = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - undecodable
    return "utf-8" if undecodable <= sound else _code_page(content[:_SAMPLE_BYTES])


def _code_page(sample: bytes) -> str:
    if not _OTHER_SCRIPT.search(sample):
        return WESTERN
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[^,;\t\r\n]*[\x80-\xff][^,;\t\r\n]*", sample[:20_000]))
    best = from_bytes(words, cp_isolation=_OTHER_CODE_PAGES).best()
    return best.encoding if best else WESTERN


def error_handling(encoding: str) -> str:
    """Name the error handler, so that a line pasted from Windows does not spoil UTF-8."""
    return "strict" if encoding.startswith(("utf-16", "utf-32")) else _WESTERN_FALLBACK


def decode(content: bytes, name: str, *, is_whole: bool = True) -> tuple[str, str]:
    """The text and its encoding. Raises InputError."""
    encoding = encoding_of(content, is_whole=is_whole)
    decoder = codecs.getincrementaldecoder(encoding)(error_handling(encoding))
    try:
        text = decoder.decode(content, final=is_whole)
    except UnicodeError:
        raise not_text(name) from None
    if "\0" in text:
        raise not_text(name)
    return text.lstrip("\ufeff"), encoding


def not_text(name: str) -> InputError:
    message = "It is not a text file, or is truncated or damaged: it has bytes that are not text."
    return refusal(name, message, "Save it again as UTF-8.")


def encoding_remarks(name: str, encoding: str) -> list[Finding]:
    if not encoding or encoding.startswith("utf"):
        return []
    message = f"The file is not UTF-8, and was taken to be in the Windows code page {encoding}."
    cure = "If letters in names look wrong, save it as UTF-8."
    severity: Severity = "note" if encoding == WESTERN else "warning"
    return [Finding("encoding", severity, message, Source(name), cure=cure)]
