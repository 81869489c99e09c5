"""Open the playground: the paper's example, a game, and your own data."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from .common import OK, tell

EXAMPLE = "--port 8000"


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=int,
        metavar="N",
        help="listen on this port of 127.0.0.1 (default: any free one)",
    )
    parser.add_argument(
        "--no-browser", action="store_true", help="only print the address, and open no browser"
    )
    parser.add_argument(
        "--export",
        metavar="FOLDER",
        help="write a static site for a class into this folder, instead of serving; needs npm, pip "
        "and the network",
    )


def run(args: Namespace) -> int:
    # Both import late, since every command imports this module.
    if args.export is None:
        _serve(args.port or 0, browser=not args.no_browser)
    elif not args.export:
        raise InputError("--export needs the name of a folder")
    elif args.port is not None:
        raise InputError("--export serves nothing, so it takes no --port")
    else:
        _export(Path(args.export))
    return OK


def _serve(port: int, *, browser: bool) -> None:
    """Serve the playground until Ctrl-C."""
    import threading
    import webbrowser

    from ..playground.server import Server

    with Server(port) as server, suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        print("The playground is at that address. Press Ctrl-C to stop it.", file=sys.stderr)
        if browser:  # Opening some browsers blocks until they close.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


def _export(folder: Path) -> None:
    """Write the playground as a static site."""
    import shlex

    from ..playground.export import export

    size = export(folder)
    tell("wrote", f"{folder / 'index.html'} and its files, {size / 1e6:.0f} MB")
    print("Put the folder on any web host. To try it here:")
    print(f"  python3 -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}")
