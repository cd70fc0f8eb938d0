"""The command ``app``, which serves the page in the browser."""

from typing import Annotated

import typer

from wsam_opt.cli.app import app
from wsam_opt.cli.streams import tell, write


@app.command("app", short_help="Work on an election or an estate in the browser.")
def page(
    sources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SOURCE]", help="An election or an estate to start with."),
    ] = None,
    port: Annotated[
        int,
        typer.Option(
            "--port",
            metavar="N",
            min=0,
            max=65535,
            show_default=False,
            help="By default, a free one.",
        ),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Open a page on which to read a spreadsheet, negotiate, solve and download reports.

    It is served to this computer alone, until Ctrl-C. The first line printed is its address.
    """
    import threading
    import webbrowser
    from contextlib import suppress

    from wsam_opt.app.reading import opened
    from wsam_opt.app.server import serve

    def announce(address: str) -> None:
        write(f"{address}\n")
        tell("The page is at that address. Keep this window open; Ctrl-C here ends it.")
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    opening = opened(sources) if sources else None
    with suppress(KeyboardInterrupt):
        serve(port, opening, announce)
