"""Put the paper's networks and the compiled kernels into the image, and trust its notebooks."""

from pathlib import Path

import circuit_nb as cn
from circuit_nb.hosting.launch import trust
from circuit_nb.hosting.warmup import compile_kernels


def fetch_networks():
    for name in ("wiki-vote", "ca-hepph"):
        try:
            print(cn.load(name))
        except cn.CircuitError as error:
            print(f"The image goes without {name}, which its notebooks will fetch when they run. {error}")


if __name__ == "__main__":
    fetch_networks()
    compile_kernels()
    trust(Path("notebooks").rglob("*.ipynb"))
