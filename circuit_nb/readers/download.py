"""Local copies of the catalogue's files."""

import os
from pathlib import Path

from .catalogue import Entry


def local_copy(entry: Entry) -> Path | None:
    folder = Path(os.environ.get("CIRCUIT_NB_DATA", "."))
    names = (path for path in folder.glob("*") if path.name.lower().removesuffix(".gz") == entry.file.lower())
    return next(names, None)
