"""The command `rtst`, which is also `python -m rtst`."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command, and return its exit status."""
    # The command answers Ctrl-C with its best plan. Python's handler would add a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["rtst", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
