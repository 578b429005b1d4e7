"""The `circuit-nb` command. Tables go to standard output as CSV; notes and progress to standard error."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from ..errors import CircuitError, CircuitWarning
from .arguments import as_flags, build_parser

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    parser = build_parser()
    arguments, passed_on = parser.parse_known_args(argv)
    if passed_on and arguments.command not in ("lab", "app"):
        parser.error(f"unrecognized arguments: {' '.join(passed_on)}")
    try:
        if arguments.command in ("lab", "app"):
            from ..hosting import launch, warmup

            with warmup.compiling_in_background():
                if arguments.command == "lab":
                    return launch.lab(passed_on)
                return launch.app(passed_on, allow_paths=arguments.allow_paths)

        from . import commands

        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # a redirect on Windows would be in a code page
        with warnings.catch_warnings():
            warnings.simplefilter("default", CircuitWarning)
            warnings.showwarning = lambda message, *_, **__: commands.note(
                f"Warning: {as_flags(str(message))}"
            )
            return getattr(commands, arguments.command)(arguments)
    except CircuitError as error:
        print(f"Error: {as_flags(str(error))}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
