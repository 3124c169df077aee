"""Text as STEP spells it (ISO 10303-21), and as exporters misspell it."""

import re

_ESCAPE = re.compile(
    r"""(?P<doubled>''|\\\\)
    | \\X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\X0\\
    | \\X4\\(?P<utf32>(?:[0-9A-Fa-f]{8})*)\\X0\\
    | \\X\\(?P<byte>[0-9A-Fa-f]{2})
    | \\S\\(?P<shifted>''|[ -~])
    | \\P(?P<page>[A-I])\\
    | [\r\n]""",
    re.VERBOSE,
)
_UNPRINTABLE = re.compile(r"[^ -~\U00010000-\U0010ffff]+|[\U00010000-\U0010ffff]+")


def quoted(text: str) -> str:
    """`text` as a STEP string, in plain ASCII."""
    text = text.replace("\\", "\\\\").replace("'", "''")
    if not (text.isascii() and text.isprintable()):
        text = _UNPRINTABLE.sub(_escaped, text)
    return f"'{text}'"


def unquoted(string: bytes) -> str:
    """What a string says. Raw accents are UTF-8 or else Windows-1252; a backslash that starts no escape is itself."""
    page = "iso8859-1"

    def meaning(match: re.Match[str]) -> str:
        nonlocal page
        kind = match.lastgroup
        found = match[kind] if kind else ""
        match kind:
            case "utf16" | "utf32":
                return bytes.fromhex(found).decode(f"utf-{kind[3:]}-be", "replace")
            case "byte":
                return chr(int(found, 16))
            case "shifted":
                return bytes([ord(found[0]) + 128]).decode(page, "replace")
            case "page":
                page = f"iso8859-{ord(found) - ord('A') + 1}"
                return ""
        return found[:1]

    try:
        text = string[1:-1].decode("utf-8")
    except UnicodeError:
        text = string[1:-1].decode("cp1252", "replace")
    return _ESCAPE.sub(meaning, text).replace("\0", "")


def _escaped(match: re.Match[str]) -> str:
    width = 4 if match[0][0] > "\uffff" else 2
    return f"\\X{width}\\{match[0].encode(f'utf-{8 * width}-be', 'replace').hex().upper()}\\X0\\"
