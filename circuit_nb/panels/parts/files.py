"""Files to and from the browser."""

from collections.abc import Callable
from typing import Any

import traitlets

from ..state.sources import Upload
from .basics import ScriptedWidget, module

MOST_UPLOAD_BYTES = 2**30


class Uploader(ScriptedWidget):
    """A file chooser that sends acknowledged chunks: Jupyter drops a message above 10 MiB in silence."""

    _esm = module("upload.js")
    label = traitlets.Unicode().tag(sync=True)
    held = traitlets.Unicode().tag(sync=True)  # the name of the file in use

    def __init__(self, *, receive: Callable[[Upload], None], **traits: Any) -> None:
        super().__init__(**traits)
        self._receive = receive
        self._transfer: object = None
        self._data = bytearray()
        self.on_msg(lambda _, chunk, buffers: self._take(chunk, b"".join(buffers)))

    def _take(self, chunk: dict[str, Any], data: bytes) -> None:
        if chunk["offset"] == 0:
            self._transfer, self._data = chunk["transfer"], bytearray()
        refusal = ""
        if max(chunk["size"], len(self._data) + len(data)) > MOST_UPLOAD_BYTES:
            refusal = "This file is above 1 GiB. Compress it, or load it by its path."
        elif (chunk["transfer"], chunk["offset"]) != (self._transfer, len(self._data)):
            refusal = "The upload was interrupted. Choose the file again."
        else:
            self._data += data
        self.send({"transfer": chunk["transfer"], "refusal": refusal})
        if not refusal and len(self._data) == chunk["size"]:
            upload, self._data = Upload(str(chunk["name"]), bytes(self._data)), bytearray()
            self._receive(upload)


class Downloader(ScriptedWidget):
    """A button whose file is made when it is pressed."""

    _esm = module("download.js")
    label = traitlets.Unicode().tag(sync=True)
    name = traitlets.Unicode().tag(sync=True)

    def __init__(self, *, content: Callable[[], bytes], **traits: Any) -> None:
        super().__init__(**traits)
        self._content = content
        self.on_msg(lambda _, request, __: self._answer(request))

    def _answer(self, request: dict[str, Any]) -> None:
        try:
            self.send(request, buffers=[self._content()])
        except Exception as error:
            self.send(request | {"refusal": str(error)})
