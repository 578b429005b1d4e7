"""Downloads, their cache, and local copies of the catalogue's files."""

import hashlib
import io
import os
import ssl
import tempfile
import time
from contextlib import suppress
from http.client import IncompleteRead
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from ..errors import CircuitError, InputError
from ..runtime.progress import Progress, task
from ..version import __version__
from . import limits
from .entry import Entry, Pinned
from .files import File, read_path, unpack
from .options import Options

SECONDS_TO_WAIT = 30
MOST_ATTEMPTS = 3
SECONDS_BETWEEN_ATTEMPTS = 0.5
_BREAKS = (IncompleteRead, ConnectionResetError, ConnectionAbortedError, BrokenPipeError)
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


def _copy_in(folder: Path, pinned: Pinned) -> Path | None:
    names = {pinned.file.lower(), f"{pinned.file.lower()}.gz", _file_name(pinned.url).lower()}
    return next((path for path in sorted(folder.glob("*")) if path.name.lower() in names), None)


def _own_copy(pinned: Pinned) -> Path | None:
    folder = os.environ.get("CIRCUIT_NB_DATA")
    return _copy_in(Path(folder).expanduser(), pinned) if folder else None


def is_at_hand(entry: Entry) -> bool:
    return all(_own_copy(pinned) or _copy_in(cache_folder(), pinned) for pinned in entry.files)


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
    """Fetch `url`, starting again if the transfer breaks off."""
    if is_offline():
        raise DownloadError(f"CIRCUIT_NB_OFFLINE forbids downloading {url}.")
    import pooch

    attempts = 0
    while True:
        attempts += 1
        receiver = None
        try:
            name = _file_name(url)
            with task(f"Downloading {name}{' again' * (attempts > 1)}") as progress:
                receiver = _Receiver(progress)
                fetch = pooch.HTTPDownloader(
                    progressbar=receiver,
                    chunk_size=2**16,
                    timeout=SECONDS_TO_WAIT,
                    headers={"User-Agent": USER_AGENT},
                )
                fetch(url, receiver, None)
            return File(name, receiver.getvalue())
        except CircuitError:
            raise
        except (OSError, ValueError) as error:  # the errors of requests are among these
            begun = receiver is not None and bool(receiver.total or receiver.tell())
            if attempts == MOST_ATTEMPTS or not (begun or _comes_of(error, _BREAKS)):
                tries = f" after {attempts} attempts" * (attempts > 1)
                raise DownloadError(f"The download of {url} failed{tries}: {_cause(error)}.") from error
        time.sleep(SECONDS_BETWEEN_ATTEMPTS)


def _comes_of(error: BaseException | None, kinds: Any) -> bool:
    """requests wraps the system's error in two or three of its own, and not always in the same ones."""
    while error is not None and not isinstance(error, kinds):
        error = error.__cause__ or error.__context__
    return error is not None


def _cause(error: Exception) -> str:
    if status := getattr(getattr(error, "response", None), "status_code", None):
        return f"the server answered {status}"
    if _comes_of(error, TimeoutError):
        return f"it timed out, with no word from the server for {SECONDS_TO_WAIT:g} s"
    if _comes_of(error, ssl.SSLCertVerificationError):
        return (
            "the server's TLS certificate could not be verified. If a proxy inspects your traffic, "
            "name its certificate's file in REQUESTS_CA_BUNDLE"
        )
    if _comes_of(error, _BREAKS):
        return "it was cut off"
    if _comes_of(error, ssl.SSLError):
        return "the server was reached, but no secure (TLS) connection could be agreed with it"
    return "the address is not valid" if isinstance(error, ValueError) else "no connection was made"


def _verified(file: File, pinned: Pinned) -> File:
    """The content of `file`, if it is the very one that the catalogue pins."""
    inner = unpack(file, Options(member=pinned.file if file.name.lower().endswith(".zip") else None))
    if pinned.sha256 and hashlib.sha256(inner.data).hexdigest() != pinned.sha256:
        raise InputError("Its checksum is not the catalogue's, so it is corrupt or another file.")
    return inner


def catalogue_file(name: str, entry: Entry) -> File:
    """The entry's network, in a format that the readers know."""
    files = [_fetch(name, pinned) for pinned in entry.files]
    if entry.translate is None:
        return files[0]
    return File(f"{name}.json", entry.translate(*(file.data for file in files)), is_text=True)


def _fetch(name: str, pinned: Pinned) -> File:
    """The file's content: from the folder of local copies, else from the cache, else from its address."""
    if (path := _own_copy(pinned)) is not None:
        try:
            return _verified(read_path(path), pinned)
        except InputError as error:
            raise InputError(f"{path} is no good copy of {name!r}. {error} Replace or remove it.") from None
    if (path := _copy_in(cache_folder(), pinned)) is not None:
        try:
            return _verified(read_path(path), pinned)
        except InputError:
            _forget(pinned)
    folder = os.environ.get("CIRCUIT_NB_DATA")
    where = (
        f"{folder} (CIRCUIT_NB_DATA)"
        if folder
        else f"{cache_folder()}, or in a folder named by CIRCUIT_NB_DATA"
    )
    names = " or ".join(dict.fromkeys([_file_name(pinned.url), pinned.file]))
    by_hand = f"To load {name!r} without a download, put {names} in {where}."
    try:
        packed = download(pinned.url)
        file = _verified(packed, pinned)
    except DownloadError as error:
        raise DownloadError(f"{error} {by_hand}") from error.__cause__
    except InputError as error:
        raise DownloadError(f"The download of {pinned.url} is unusable. {error} {by_hand}") from None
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


def _forget(pinned: Pinned) -> None:
    with suppress(OSError):
        (cache_folder() / _file_name(pinned.url)).unlink()


def forget(entry: Entry) -> None:
    """Drop a bad download from the cache."""
    for pinned in entry.files:
        _forget(pinned)
