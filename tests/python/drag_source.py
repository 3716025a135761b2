"""Drops a file on an X11 window by the XDND protocol: drag_source.py WINDOW PATH"""

import sys
from pathlib import Path

from Xlib import X
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage, SelectionNotify

XDND_VERSION = 5


def main(window: str, path: str) -> None:
    display = Display()
    atom = display.intern_atom
    target = display.create_resource_object("window", int(window, 16))
    source = display.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
    source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

    def tell(kind: str, *words: int) -> None:
        data = [source.id, *words, 0, 0, 0, 0][:5]
        target.send_event(ClientMessage(window=target, client_type=atom(kind), data=(32, data)))
        display.flush()

    tell("XdndEnter", XDND_VERSION << 24, atom("text/uri-list"))
    tell("XdndPosition", 0, 0, X.CurrentTime, atom("XdndActionCopy"))
    while True:
        event = display.next_event()
        if event.type == X.SelectionRequest:
            addresses = f"{Path(path).as_uri()}\r\n".encode()
            event.requestor.change_property(event.property, event.target, 8, addresses)
            asked = {name: getattr(event, name) for name in ["time", "requestor", "selection", "target", "property"]}
            event.requestor.send_event(SelectionNotify(**asked))
            display.flush()
        elif event.type == X.ClientMessage and event.client_type == atom("XdndStatus"):
            tell("XdndDrop", 0, X.CurrentTime)
        elif event.type == X.ClientMessage and event.client_type == atom("XdndFinished"):
            return


if __name__ == "__main__":
    main(*sys.argv[1:])
