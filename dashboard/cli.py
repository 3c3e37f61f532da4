"""The `magnetic-qed` command."""

import argparse
import os
import re
import shlex
import sys
from collections.abc import Sequence
from importlib import metadata

from dashboard.commands import curves, mark, serve, table, xspec

# Each module imports what it needs only once it is chosen, so that --help is instant.
_COMMANDS = {"serve": serve, "curves": curves, "table": table, "xspec": xspec, "mark": mark}
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    _tolerate_narrow_consoles()
    options = _parse(words)
    options.command_line = shlex.join(["magnetic-qed", *words])
    try:
        _COMMANDS[options.command].run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, `head` say, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, ImportError) as error:
        print(f"magnetic-qed: {_cause(error)}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return 1
    except KeyboardInterrupt as interrupt:
        print("\nInterrupted.", *getattr(interrupt, "__notes__", ()), file=sys.stderr)
        return _INTERRUPTED
    return 0


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _parser(words[0])
    options, rest = parser.parse_known_args(_attach_negative_values(words))
    if rest:
        command = " ".join([parser.prog, *words[: 2 if options.command == "table" else 1]])
        is_list = options.command in ("table", "xspec") and re.match(r"-?[\d.,]", rest[0])
        advice = "Write a list without spaces, as in 1,10." if is_list else f"See {command} --help."
        parser.exit(2, f"{command}: unrecognized arguments: {shlex.join(rest)}. {advice}\n")
    return options


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="magnetic-qed",
        description="QED rates and cross sections in a strong magnetic field.",
        epilog="Without a command it serves the dashboard: magnetic-qed --port 8080 --show",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {_installed_version()}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        own = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        if name == chosen:
            module.add_arguments(own)
    return parser


def _attach_negative_values(words: list[str]) -> list[str]:
    """argparse would take the -1,1 of "--spin -1,1" for an option."""
    attached: list[str] = []
    for word in words:
        if re.match(r"-[\d.]", word) and attached and re.fullmatch(r"--[\w-]+", attached[-1]):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached


def _installed_version() -> str:
    try:
        return metadata.version("magnetic-qed")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _tolerate_narrow_consoles() -> None:
    """Print σ as an escape where the output's code page lacks it, as on a redirected Windows console."""
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")


if __name__ == "__main__":
    sys.exit(main())
