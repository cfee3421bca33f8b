"""`patterngen` without a command: the dashboard."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace


def declare(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=_port, help="of the dashboard; default 8501 or the next free"
    )
    parser.add_argument("--host", default="127.0.0.1", help="to listen on; default %(default)s")
    parser.add_argument(
        "--allow-host",
        metavar="NAME",
        action="append",
        default=[],
        help="a further name under which the dashboard is reached, as through a proxy; repeatable",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")


def run(arguments: Namespace) -> None:
    from patterngen.dashboard.launch import launch

    launch(arguments.host, arguments.port, not arguments.no_browser, arguments.allow_host)


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise ArgumentTypeError(f"a port is a number from 1 to 65535, not {text!r}")
    return int(text)
