"""From bytes in any encoding to UTF-8 with plain line feeds, which is all that the readers see."""

import codecs
import re

from ..errors import InputError
from .files import File
from .options import Options, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,30})""")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_SAMPLE = 2**16


def to_utf8(file: File, options: Options) -> bytes:
    """The file's text. It ends in a line feed, and has no NUL, carriage return or byte-order mark."""
    data = file.data if file.is_text else _transcode(file.data, options)
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # files joined end to end have one each
    if b"\0" in data or _CONTROL.search(data, 0, 4096):
        raise InputError(
            "It holds binary data, and is in no known network format. If it is text, name its "
            "encoding, as in encoding='utf-16'."
        )
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    return data if data.endswith(b"\n") else data + b"\n"


def _transcode(data: bytes, options: Options) -> bytes:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or options.encoding or _unmarked_utf16(data)
    if encoding is not None:
        try:
            return data.decode(encoding).encode()
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            way_out = "It may be truncated." if marked else "Name another, as in encoding='cp1252'."
            raise InputError(f"Line {line:,} is not text in the encoding {encoding}. {way_out}") from None
    if data.isascii() or _decoded(data, "utf-8") is not None:
        return data
    declared = _DECLARATION.match(data)
    if declared and (text := _decoded(data, declared[1].decode())) is not None:
        return text
    return _mended_utf8(data, options) or _from_code_page(data, options)


def _decoded(data: bytes, encoding: str) -> bytes | None:
    try:
        return data.decode(encoding).encode()
    except (ValueError, LookupError):
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 shows in the zero bytes of its separators and line ends, which all fall on one side."""
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if len(data) % 2 or max(even, odd) <= max(4 * min(even, odd), min(len(data), _SAMPLE) // 50):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _mended_utf8(data: bytes, options: Options) -> bytes | None:
    """UTF-8 into which a program with a code page has written, if that is what this is."""
    text = data.decode(errors="surrogateescape")
    first = _STRAY_BYTE.search(text).start()  # type: ignore[union-attr]
    near = text[max(0, first - _SAMPLE) : first + _SAMPLE]
    strays = len(_STRAY_BYTE.findall(near))
    sound = len(re.findall(r"[^\x00-\x7f]", near)) - strays
    # In Asian code pages some pairs of bytes are UTF-8 by chance, and the stray ones come in runs.
    if sound <= (
        2 * strays if re.search(r"[^\x00-\x7f][\udc80-\udcff]|[\udc80-\udcff][^\x00-\x7f]", near) else 0
    ):
        return None
    line = text.count("\n", 0, first) + 1
    options.notes.doubt(
        f"The file is UTF-8 but for some bytes, the first on line {line}, which were read as cp1252. "
        "If names are garbled, name the encoding, as in encoding='cp1252'."
    )
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    ).encode()


def _from_code_page(data: bytes, options: Options) -> bytes:
    """No file says which code page it is in, so this is a guess, and is reported as one."""
    first = re.search(rb"[\x80-\xff]", data).start()  # type: ignore[union-attr]
    line_start = max(data.rfind(b"\n", 0, first), data.rfind(b"\r", 0, first)) + 1
    lines = [line for line in data[line_start : first + _SAMPLE].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:-1] or lines)
    runs = re.findall(rb"[\x80-\xff]+", sample)
    candidates = ["cp1252", "cp1250", "latin-1"]
    # Western names have an accent here and there; other scripts fill whole words.
    if sum(len(run) for run in runs if len(run) > 2) * 2 > sum(map(len, runs)):
        from charset_normalizer import from_bytes

        guesses = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS)
        candidates = [guess.encoding for guess in guesses] + candidates
    encoding, text = next((name, text) for name in candidates if (text := _decoded(data, name)) is not None)
    options.notes.doubt(
        f"The file is not UTF-8. It was read with encoding={encoding!r}, which gives "
        f"{shown(lines[0].decode(encoding, 'replace').strip())}. If that is garbled, pass another, such as "
        "encoding='cp1250', encoding='cp1251' or encoding='mac-roman'."
    )
    return text
