"""Refusing at once what would not fit in memory."""

from pathlib import Path

from ..errors import InputError

_ALWAYS_FITS = 64 * 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    """Free memory, within a Linux container's limit if there is one."""
    import psutil

    available = psutil.virtual_memory().available
    for file in _CONTAINER_LIMITS:
        try:
            available = min(available, int(Path(file).read_text()) - psutil.Process().memory_info().rss)
        except (OSError, ValueError):
            continue
    return max(0, int(available))


def require_memory(needed: float, what: str, way_out: str) -> None:
    """Refuse to take over half of what is free, which leaves room to work with the result."""
    if needed > _ALWAYS_FITS and needed > (free := available_bytes()) / 2:
        raise InputError(
            f"{what} needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free. {way_out}"
        )
