"""From a path, an address or an open file to its bytes, out of whatever archives wrap them."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import tempfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ..errors import InputError, did_you_mean
from ..runtime.progress import checkpoint
from . import limits
from .options import Options, listed

CHUNK = 2**20
MOST_BYTES_TO_SPOOL_IN_MEMORY = 32 * 2**20

_STREAMS: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_WRAPPER = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY|\x17rE))|(?P<xz>\xfd7zXZ)|(?P<zip>PK\x03\x04|PK\x05\x06)"
    rb"|(?P<tar>.{257}ustar(?:\x00|  \x00))",
    re.DOTALL,
)
_ARRAYS = re.compile(
    rb"(?P<MATLAB>MATLAB \d\.\d MAT)|(?P<Parquet>PAR1\x15)"
    rb"|(?P<NumPy>\x93NUMPY|PK\x03\x04.{26}[\w. -]{1,100}\.npy)",
    re.DOTALL,
)
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)
_CLUTTER = re.compile(
    r"(^|/)(__macosx/|\.[^/]*$|readme|licen[cs]e|citation|meta\.)|\.(html?|md|pdf|png|jpe?g|bib|docx?)$"
)
# An archive's one file of the first kind that it has is taken to be the network.
_LIKELY_MEMBERS = (
    r"(^|/)out\.|\.(edges|edgelist|mtx|net|paj|gml|graphml|gexf)(\.gz)?$",
    r"(edge|link)[^/]*$",
)


class File(NamedTuple):
    name: str
    data: bytes
    is_text: bool = False  # decoded by whoever opened it, and now UTF-8


def read_path(path: str | os.PathLike[str]) -> File:
    try:
        location = Path(os.path.expanduser(path))
        if location.is_dir():
            raise InputError(f"{str(path)!r} is a folder. Name one file in it.")
        with location.open("rb") as stream:
            limits.check_size(os.fstat(stream.fileno()).st_size)
            return File(location.name, stream.read() if location.is_file() else _drain(stream))
    except FileNotFoundError:
        siblings = [entry.name for entry in location.parent.glob("*")]
        raise InputError(f"There is no file {str(path)!r}.{did_you_mean(location.name, siblings)}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot open {str(path)[:200]!r}: {getattr(error, 'strerror', error)}.") from None


def read_stream(stream: Any) -> File:
    """The rest of an open file, which is left open."""
    name = getattr(stream, "name", None)
    name = Path(name).name if isinstance(name, str | Path) and name else "network"
    try:
        if isinstance(stream.read(0), str):
            return File(name, stream.read().encode(), is_text=True)
        return File(name, _drain(stream))
    except InputError:
        raise
    except UnicodeError:
        raise InputError(f"{name} is not text in the encoding it was opened with. Open it as 'rb'.") from None
    except _DAMAGE as error:
        raise InputError(f"Cannot read the open file {name}: {error}.") from None


def _drain(stream: IO[bytes], packed: IO[bytes] | None = None, shrink: float = 1.0) -> bytes:
    """All of a stream, within the limits. It waits on disk, so a refusal has taken little memory.

    `packed` is what the stream unpacks, each byte of which stands for `shrink` bytes of the file.
    """
    with tempfile.SpooledTemporaryFile(MOST_BYTES_TO_SPOOL_IN_MEMORY) as spool:
        while chunk := stream.read(CHUNK):
            limits.check_size(spool.tell() + len(chunk), None if packed is None else packed.tell() * shrink)
            checkpoint()
            spool.write(chunk)
        spool.seek(0)
        return spool.read()


def binary_kind(data: bytes) -> str | None:
    """Which library's file of arrays this is, if any."""
    signature = _ARRAYS.match(data)
    return signature and signature.lastgroup


def unpack(file: File, options: Options) -> File:
    """The file inside any gzip, bzip2, xz, zip and tar wrappers. A workbook or an npz file stays whole."""
    size, depth, member = len(file.data), 0, options.member
    while wrapper := _WRAPPER.match(file.data):
        kind, depth = str(wrapper.lastgroup), depth + 1
        limits.check_depth(depth, limits.MAX_ARCHIVE_DEPTH)
        shrink = min(1.0, size / len(file.data))
        try:
            if kind in _STREAMS:
                packed = io.BytesIO(file.data)
                name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", file.name)
                file = File(name, _drain(_STREAMS[kind](packed), packed, shrink))
            elif kind == "tar":
                file, member = _from_tar(file, member, size, options), None
            elif inner := _from_zip(file, member, shrink, options):
                file, member = inner, None
            else:
                break
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"It is a truncated or damaged {kind} archive ({error}). Download or copy it again."
            ) from None
    if member is None:
        options.member = None  # it has served, and names no variable within the file
    elif not binary_kind(file.data):
        options.refuse("member", source="a file that is no zip or tar archive")
    return file


def _from_zip(file: File, member: str | None, shrink: float, options: Options) -> File | None:
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            entries = {entry.filename: entry for entry in archive.infolist() if entry.filename[-1:] != "/"}
            if "xl/workbook.xml" in entries or binary_kind(file.data):
                limits.check_size(sum(e.file_size for e in entries.values()), len(file.data) * shrink)
                return None
            if {"mimetype", "[Content_Types].xml"} & entries.keys():
                raise InputError("It is an office document, but no xlsx workbook. Save it as xlsx or CSV.")
            entry = entries[_choose_member(list(entries), member, options)]
            limits.check_size(entry.file_size, len(file.data) * shrink)
            if entry.flag_bits & 1:
                raise InputError("It is a zip archive with a password. Unpack it first.")
            with archive.open(entry) as stream:
                return File(PurePosixPath(entry.filename).name, _drain(stream))
    except NotImplementedError as error:
        raise InputError(f"It is a zip archive that Python cannot open ({error}). Unpack it first.") from None


def _from_tar(file: File, member: str | None, packed: int, options: Options) -> File:
    with tarfile.open(fileobj=io.BytesIO(file.data), mode="r:") as archive:
        entries = {entry.name: entry for entry in archive if entry.isfile()}
        entry = entries[_choose_member(list(entries), member, options)]
        limits.check_size(entry.size, packed)
        return File(PurePosixPath(entry.name).name, _drain(archive.extractfile(entry)))  # type: ignore[arg-type]


def _choose_member(names: list[str], wanted: str | None, options: Options) -> str:
    if not names:
        raise InputError("It is an empty archive.")
    if wanted is not None:
        matches = [name for name in names if name == wanted]
        matches = matches or [name for name in names if PurePosixPath(name).name.lower() == wanted.lower()]
        if len(matches) != 1:
            raise InputError(f"member={wanted!r} names no single file of the archive: {listed(names)}.")
        return matches[0]
    names = [name for name in names if not _CLUTTER.search(name.lower())] or names
    kinds = ([name for name in names if re.search(kind, name.lower())] for kind in _LIKELY_MEMBERS)
    likely = next(filter(None, kinds), names)
    if len(likely) > 1:
        raise InputError(
            f"The archive holds several files: {listed(names)}. Choose one, as in member={likely[0]!r}."
        )
    if others := [name for name in names if name != likely[0]]:
        options.notes.add(f"Read {likely[0]!r} from the archive, and not {listed(others)}.")
    return likely[0]
