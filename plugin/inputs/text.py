"""Bytes from a user's file, and text from those bytes, however Windows saved them."""

import codecs
import locale
import re
import unicodedata
from pathlib import Path

from ...checks.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "cp936", "gb18030", "cp949", "cp850", "mac_roman"]
# Western text has an accent here and there. Other scripts give runs of high bytes, or bytes that it has no use for.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_IDEOGRAPH, _HANGUL = re.compile("[\u4e00-\u9fff\uf900-\ufaff]"), re.compile("[\uac00-\ud7a3]")
_STRAY = re.compile("[\udc80-\udcff]")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file.")
        with path.open("rb") as file:
            data = file.read(limit_mb * 2**20 + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror}). Is it open elsewhere?") from None
    if len(data) > limit_mb * 2**20:
        raise InputError(f"{path}: the file is larger than the limit of {limit_mb} MB.")
    return data


def decode(data: bytes, name: str) -> tuple[str, str | None]:
    """The text, with its lines ending in \\n, and the code page if that had to be guessed."""
    encoding, guessed = _unicode_encoding(data), None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{name}: the file is damaged, or is not text. Save it again as UTF-8.") from None
        text, guessed = _decode_legacy(data)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file.")
    return re.sub(r"\r\r\n|\r\n?", "\n", text), guessed


def guess_warnings(name: str, code_page: str | None) -> list[str]:
    """For the code page that `decode` gave."""
    told = f"{name} is not UTF-8, and was read as {code_page}, which is a guess. Save it as UTF-8 to be sure."
    return [told] if code_page else []


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _decode_legacy(data: bytes) -> tuple[str, str]:
    text = data.decode("utf-8", errors="surrogateescape")
    sample = "".join(_NOT_ASCII.findall(text, 0, 1_000_000))
    if not data.startswith(codecs.BOM_UTF8) and 2 * len(_STRAY.findall(sample)) > len(sample):
        page = _code_page(data)
        return data.decode(page, errors="replace"), page
    # UTF-8 that an older editor has added to.
    western = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
    return text.translate(western), "UTF-8 mixed with cp1252"


def _code_page(data: bytes) -> str:
    # On Windows, the user's own code page is the one that their spreadsheet saved in.
    if (own := locale.getencoding()) in _CODE_PAGES[1:] and "\ufffd" not in data.decode(own, errors="replace"):
        return own
    if not _NOT_WESTERN.search(data):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    if best and best.encoding == "cp949" and _is_chinese(sample):
        return "gb18030"
    return best.encoding if best else "cp1252"


def _is_chinese(sample: bytes) -> bool:
    """GBK is mostly valid as Korean too, but then comes out with the ideographs that Korean seldom uses."""
    as_korean, as_chinese = (sample.decode(page, errors="replace") for page in ("cp949", "gb18030"))
    return "\ufffd" not in as_chinese and 10 * len(_IDEOGRAPH.findall(as_korean)) > len(_HANGUL.findall(as_korean))


def word_of(text: object) -> str:
    """A heading or a choice without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(text)[:200]).lower())


def quoted(value: object) -> str:
    """A user's value for a message: short, on one line, and with nothing that a terminal would act on."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    text = text if len(text) <= 60 else text[:57] + "…"
    return f'"{text}"' if isinstance(value, str) else text
