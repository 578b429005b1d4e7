import os

# No test may download from a real address; those of the downloader lift this for a server on loopback.
os.environ["CIRCUIT_NB_OFFLINE"] = "1"
os.environ["CIRCUIT_NB_PROGRESS"] = "0"
