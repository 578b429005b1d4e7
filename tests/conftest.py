import faulthandler
import os
import signal
import sys

# No test may download from a real address; those of the downloader lift this for a server on loopback.
os.environ["CIRCUIT_NB_OFFLINE"] = "1"
os.environ["CIRCUIT_NB_PROGRESS"] = "0"

# A shell starts a background job with SIGINT ignored, and the tests of Ctrl-C would never be interrupted.
signal.signal(signal.SIGINT, signal.default_int_handler)

SECONDS_TO_EXIT = 60


def pytest_unconfigure():
    """Python waits at exit for any thread that a failed test left running."""
    faulthandler.dump_traceback_later(SECONDS_TO_EXIT, exit=True, file=sys.__stderr__)
