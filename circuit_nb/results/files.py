"""The saved-result file: versioned JSON with a checksum. docs/results.md describes it."""

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import CircuitError, InputError
from .codec import decode, encode
from .migration import VERSION, migrate

FORMAT = "circuit_nb result"

PathLike = str | os.PathLike[str]


class SaveError(CircuitError, OSError):
    """A file could not be written; whatever stood there before is unchanged."""


def _checksum(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def to_json(result: object) -> str:
    content = encode(result)
    return (
        json.dumps({"format": FORMAT, "version": VERSION, "sha256": _checksum(content), "result": content})
        + "\n"
    )


def from_json(data: bytes | str, name: str, classes: Mapping[str, type]) -> Any:
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name} is damaged, or is no saved result: it is not complete JSON ({error})."
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name} is not a result saved by circuit_nb. To read a network, use cn.load.")
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{name} was saved by a newer circuit_nb, in format version {version}; this one reads up to "
            f"version {VERSION}. Upgrade circuit_nb to open it."
        )
    try:
        if type(version) is not int or version < 1:
            raise ValueError(f"{version!r} is no format version")
        if document["sha256"] != _checksum(document["result"]):
            raise ValueError("its content does not match its checksum")
        migrate(document["result"], version)
        return decode(document["result"], classes)
    except (ArithmeticError, KeyError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"{name} is damaged, or was edited after it was saved: {error}.") from None


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {path!r}.")
    return Path(path).expanduser()


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write beside the file and rename, so that a failure leaves the old one whole."""
    target = as_path(path).resolve()
    draft = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise SaveError(
            f"Could not save {os.fspath(path)}: {error.strerror or error}. Nothing was changed."
        ) from error
    finally:
        if draft.exists():
            draft.unlink()
