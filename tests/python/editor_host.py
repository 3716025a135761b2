"""A VST3 host with two instances of a plugin. An open editor blocks it, so it is a program of its own.

Each line of input is a command and an instance's number. The answer lists both instances' values.
"""

import ctypes
import json
import os
import signal
import sys

import dawdreamer

# Where an XErrorEvent holds the failed request, on a 64-bit system, and the request that lists a window's children.
REQUEST_OFFSET = 33
X_QUERY_TREE = 15


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_ubyte))
def on_x_error(_: int, event: bytes) -> int:
    """JUCE asks about the window manager's frame after it is gone. Any other error is fatal."""
    if event[REQUEST_OFFSET] != X_QUERY_TREE:
        print("X request", event[REQUEST_OFFSET], "failed", file=sys.stderr, flush=True)
        os.abort()
    return 0


def main(bundle: str, state: str) -> None:
    engine = dawdreamer.RenderEngine(48_000, 256)
    plugins = [engine.make_plugin_processor(name, bundle) for name in "ab"]
    ctypes.CDLL("libX11.so.6").XSetErrorHandler(on_x_error)
    places = {plugins[0].get_parameter_name(place): place for place in range(8)}
    for line in sys.stdin:
        command, number = line.split()
        plugin = plugins[int(number)]
        if command == "open":
            plugin.open_editor()
        elif command == "both":
            # The host runs signal handlers while it waits for an editor, so one of them opens the second.
            signal.signal(signal.SIGUSR1, lambda *_: plugins[1].open_editor())
            plugins[0].open_editor()
        elif command == "save":
            plugin.save_state(state)
        elif command == "load":
            plugin.load_state(state)
        for each in plugins:
            engine.load_graph([(each, [])])
            engine.render(0.05)
        values = [{name: each.get_parameter_text(place) for name, place in places.items()} for each in plugins]
        print("values", json.dumps(values), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
