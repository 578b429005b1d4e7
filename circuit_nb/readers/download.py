"""Downloads, their cache, and local copies of the catalogue's files."""

import hashlib
import io
import os
import tempfile
from contextlib import suppress
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from .. import __version__
from ..errors import CircuitError, InputError
from ..runtime.progress import Progress, task
from . import limits
from .catalogue import Entry
from .files import File, read_path, unpack
from .options import Options

SECONDS_TO_WAIT = 30
# One of the catalogue's servers is reported to turn away Python's default.
USER_AGENT = f"Mozilla/5.0 (compatible; circuit-nb/{__version__})"


class DownloadError(CircuitError, OSError):
    """A file could not be fetched, or arrived damaged."""


def is_offline() -> bool:
    return os.environ.get("CIRCUIT_NB_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


def cache_folder() -> Path:
    if folder := os.environ.get("CIRCUIT_NB_CACHE"):
        return Path(folder).expanduser()
    import pooch

    return Path(pooch.os_cache("circuit_nb"))


def _file_name(url: str) -> str:
    return PurePosixPath(unquote(urlsplit(url).path)).name or "network"


def _copy_in(folder: Path, entry: Entry) -> Path | None:
    names = {entry.file.lower(), f"{entry.file.lower()}.gz", _file_name(entry.url).lower()}
    return next((path for path in sorted(folder.glob("*")) if path.name.lower() in names), None)


def _own_copy(entry: Entry) -> Path | None:
    folder = os.environ.get("CIRCUIT_NB_DATA")
    return _copy_in(Path(folder).expanduser(), entry) if folder else None


def local_copy(entry: Entry) -> Path | None:
    return _own_copy(entry) or _copy_in(cache_folder(), entry)


class _Receiver(io.BytesIO):
    """Takes a download within the size limit, and stands in for pooch's progress bar."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self.total = 0
        self._progress = progress

    def update(self, _amount: int) -> None:
        limits.check_size(max(self.total, self.tell()))
        self._progress.total = self.total
        self._progress.update(self.tell())

    def reset(self) -> None:
        """Pooch rewinds its bar at the end, to fill it exactly."""

    def close(self) -> None:
        """Pooch closes its bar at the end, when the bytes are still needed."""


def download(url: str) -> File:
    if is_offline():
        raise DownloadError(f"CIRCUIT_NB_OFFLINE forbids downloading {url}.")
    import pooch

    try:
        name = _file_name(url)
        with task(f"Downloading {name}") as progress:
            receiver = _Receiver(progress)
            fetch = pooch.HTTPDownloader(
                progressbar=receiver,
                chunk_size=2**16,
                timeout=SECONDS_TO_WAIT,
                headers={"User-Agent": USER_AGENT},
            )
            fetch(url, receiver, None)
    except CircuitError:
        raise
    except (OSError, ValueError) as error:  # the errors of requests are among these
        status = getattr(getattr(error, "response", None), "status_code", None)
        cut_off = type(error).__name__ == "ChunkedEncodingError"
        cause = (
            f"the server answered {status}"
            if status
            else "it was cut off"
            if cut_off
            else "no connection was made"
        )
        raise DownloadError(f"The download of {url} failed: {cause}.") from error
    return File(name, receiver.getvalue())


def _verified(file: File, entry: Entry) -> File:
    """The entry's text out of `file`, if it is the very text that the catalogue pins."""
    inner = unpack(file, Options(member=entry.file if file.name.lower().endswith(".zip") else None))
    if entry.sha256 and hashlib.sha256(inner.data).hexdigest() != entry.sha256:
        raise InputError("Its checksum is not the catalogue's, so it is corrupt or another file.")
    return inner


def catalogue_file(name: str, entry: Entry) -> File:
    """The entry's text: from the folder of local copies, else from the cache, else from its address."""
    if (path := _own_copy(entry)) is not None:
        try:
            return _verified(read_path(path), entry)
        except InputError as error:
            raise InputError(f"{path} is no good copy of {name!r}. {error} Replace or remove it.") from None
    if (path := _copy_in(cache_folder(), entry)) is not None:
        try:
            return _verified(read_path(path), entry)
        except InputError:
            forget(entry)
    folder = os.environ.get("CIRCUIT_NB_DATA")
    where = (
        f"{folder} (CIRCUIT_NB_DATA)"
        if folder
        else f"{cache_folder()}, or in a folder named by CIRCUIT_NB_DATA"
    )
    by_hand = (
        f"To load {name!r} without a download, put {_file_name(entry.url)} (or {entry.file}) in {where}."
    )
    try:
        packed = download(entry.url)
        file = _verified(packed, entry)
    except DownloadError as error:
        raise DownloadError(f"{error} {by_hand}") from error.__cause__
    except InputError as error:
        raise DownloadError(f"The download of {entry.url} is unusable. {error} {by_hand}") from None
    _keep(packed)
    return file


def _keep(file: File) -> None:
    """Cache a download whole or not at all. A cache that cannot be written only costs another download."""
    folder = cache_folder()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            Path(scratch, file.name).write_bytes(file.data)
            Path(scratch, file.name).replace(folder / file.name)


def forget(entry: Entry) -> None:
    """Drop a bad download from the cache."""
    with suppress(OSError):
        (cache_folder() / _file_name(entry.url)).unlink()
