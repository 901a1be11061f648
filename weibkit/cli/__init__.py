"""The `weibkit` command. Each subcommand has a module, which adds its own arguments."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version

from . import check, lab


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand. Bad input gives one line on standard error and exit status 2."""
    parser = argparse.ArgumentParser(prog="weibkit", description="The Weibull workbook.")
    parser.add_argument("--version", action="version", version=f"weibkit {version('weibkit')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in (lab, check):
        module.register(commands)

    own, passed_on = lab.split(list(sys.argv[1:] if argv is None else argv))
    arguments = parser.parse_args(own, argparse.Namespace(passed_on=passed_on))
    try:
        return arguments.run(arguments)
    except (ValueError, OSError) as error:
        named = isinstance(error, OSError) and error.filename
        message = f"{error.filename}: {error.strerror}" if named else str(error)  # type: ignore[union-attr]
        print(f"weibkit {arguments.command}: {' '.join(message.splitlines())}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
