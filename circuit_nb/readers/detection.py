"""Telling a file's format by its content, and saying what it is when it is no network."""

import re
from pathlib import PurePosixPath

from ..errors import InputError

_OPENING = 2**16
_TGF_NODES = 2**20  # bytes
_EXPORT = "Export the network as CSV, GraphML or another supported format."
_FETCH_AGAIN = "The download probably failed, or gave a page about the file. Fetch the raw file again."

_BINARY = {
    rb"\x80[\x02-\x05]": "a Python pickle, which is never loaded since it can run code. " + _EXPORT,
    rb"\xd0\xcf\x11\xe0": "an old Excel file (xls), or a workbook with a password. Save it as xlsx or CSV.",
    rb"ARROW1\0": "an Arrow file. Read it with pandas, and pass the DataFrame.",
    rb"%PDF-": "a PDF document. " + _EXPORT,
    rb"\x89PNG|\xff\xd8\xff": "a picture. " + _EXPORT,
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, rar or zstd archive. Unpack it first.",
}
_FOREIGN_TEXT = {
    rb"(<\?xml[^>]*>\s*)?(<!--.{0,500}?-->\s*)?<(!doctype\s+html|(html|head|body|h1|div|script)[\s>])": (
        "an HTML page, not a network. " + _FETCH_AGAIN
    ),
    rb"([45]\d\d:? )?(not found|forbidden|unauthorized|access denied|bad gateway)\.?\s*\Z": (
        "a server's error message, not a network. " + _FETCH_AGAIN
    ),
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself. Fetch that with git lfs pull.",
    rb"\{\\rtf": "a rich-text document. Save it as plain text.",
    rb"(strict\s+)?(di)?graph\b[^\n\[{,;]*+\s*+\{": "a Graphviz DOT file, which is not supported. " + _EXPORT,
    rb"dl[\s,]+n[rcm]?\s*=": "a UCINET DL file, which is not supported. " + _EXPORT,
    rb"nodedef>": "a GDF file, which is not supported. " + _EXPORT,
    rb"(c\b[^\n]*\n\s*)*+p [a-z]+ \d+ \d+\s+[ceanv]\s": "a DIMACS file, which is not supported. " + _EXPORT,
}
_FORMATS = {
    "mtx": rb"%+\s*matrixmarket",
    "pajek": rb"([%#][^\n]*\n\s*|/\*[^\n]*\n\s*)*+\*(vertices\s+\d|network\b(?![,;]))",
    "gml": rb'(#[^\n]*\n\s*|(?!graph\b)\w+[ \t]+("[^"]*"|[\d.]+)\s+)*+graph\s*\[',
    "json": rb'\{\s*["}]|\[\s*[\[{]|\[\s*\]\s*\Z',
}
_EXTENSIONS = {"gml": "gml", "graphml": "graphml", "gexf": "gexf", "json": "json"}


def refuse_binary(data: bytes) -> None:
    for signature, what in _BINARY.items():
        if re.match(signature, data):
            raise InputError(f"It is {what}")


def detect_format(text: bytes, name: str, named: str | None) -> str:
    """The format of a text: as named, else by its opening, else by its extension, else a table."""
    start = re.search(rb"\S", text)
    if start is None:
        raise InputError("The file is empty.")
    opening = text[start.start() : start.start() + _OPENING].lower()
    for pattern, what in _FOREIGN_TEXT.items():
        if re.match(pattern, opening, re.DOTALL) and (named is None or "HTML" in what):
            raise InputError(f"It is {what}")
    if named is not None:
        return named
    if re.match(rb"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)[\s>])", opening):
        root = re.search(rb"<(?:\w+:|!doctype\s+)?(graphml|gexf)[\s>]", opening)
        if root is None:
            raise InputError(f"It is XML, but neither GraphML nor GEXF. {_EXPORT}")
        return root[1].decode()
    for format, pattern in _FORMATS.items():
        if re.match(pattern, opening):
            return format
    extension = PurePosixPath(name.lower()).suffix[1:]
    for title, is_in_format in (("TGF (Trivial Graph Format)", _is_tgf), ("METIS", _is_metis)):
        if is_in_format(text, opening, extension):
            raise InputError(f"It is a {title} file, which is not supported. {_EXPORT}")
    # A misnamed table has none of the brackets that these formats are made of.
    return _EXTENSIONS.get(extension, "csv") if re.search(rb"[<\[{]", opening) else "csv"


def _is_tgf(text: bytes, opening: bytes, extension: str) -> bool:
    """Nodes with their labels, a line with # alone, and ties between those nodes."""
    divide = None if opening.startswith((b"#", b"%")) else re.search(rb"\n#[ \t]*\n", text[:_TGF_NODES])
    if divide is None:
        return False
    nodes = [line.split() for line in text[: divide.start()].split(b"\n") if line.strip()]
    ties = [line.split()[:2] for line in text[divide.end() :][:_OPENING].split(b"\n")[:-1] if line.strip()]
    ids = {node[0] for node in nodes}
    are_labelled = not any(node[1] in ids and node[1] != node[0] for node in nodes if len(node) > 1)
    fits = (
        len(ids) == len(nodes) and are_labelled and all(len(tie) == 2 and ids.issuperset(tie) for tie in ties)
    )
    return extension == "tgf" or (fits and bool(ties))


def _is_metis(text: bytes, opening: bytes, extension: str) -> bool:
    """A line `n m`, then a line of neighbours for each node, which lists every tie twice."""
    head = re.match(
        rb"(?:%[^\n]*\n)*+ *(\d{1,12})[ \t]+(\d{1,12})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d))?)?[ \t]*\n", opening
    )
    if head is None:
        return False
    widths = {
        len(line.split()) for line in opening[head.end() :].split(b"\n")[:-1][:200] if line[:1] not in b"#%"
    }
    if len(widths) == 1 and max(widths) < 4 and extension not in ("graph", "metis"):
        return False
    n_nodes, n_ties, code = int(head[1]), int(head[2]), (head[3] or b"").zfill(3)
    body = text.lstrip()[head.end() :]
    if not n_nodes // 2 <= body.count(b"\n") <= 2 * n_nodes:
        return False
    sizes, node_weights, tie_weights = (digit == ord("1") for digit in code)
    n_values = 2 * n_ties * (1 + tie_weights) + n_nodes * (sizes + node_weights * int(head[4] or 1))
    lengths = [len(line.split()) for line in body.split(b"\n") if not line.startswith(b"%")]
    return sum(lengths) == n_values and (set(lengths) - {0} != {2} or extension in ("graph", "metis"))
