"""A batch job in DawDreamer. An abort would take the tests with it, so it is a program of its own."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import dawdreamer
import numpy as np

RATE_HZ = 48_000
JOBS = 30


def automated_engine(bundle: str) -> dawdreamer.RenderEngine:
    engine = dawdreamer.RenderEngine(RATE_HZ, 64)
    plugin = engine.make_plugin_processor("tautline", bundle)
    places = {plugin.get_parameter_name(place): place for place in range(8)}
    plugin.set_automation(places["Tension"], np.linspace(0.4, 0.6, RATE_HZ // 4, dtype=np.float32))
    plugin.add_midi_note(57, 100, 0.0, 0.2)
    engine.load_graph([(plugin, [])])
    return engine


def main(bundle: str) -> None:
    """Instances come, render on a worker and go, while one stays throughout."""
    staying = automated_engine(bundle)
    with ThreadPoolExecutor(1) as worker:
        for _ in range(JOBS):
            engine = automated_engine(bundle)
            worker.submit(engine.render, 0.25).result()
            print("sounded" if engine.get_audio().any() else "silent")
            del engine
            gc.collect()
    del staying
    gc.collect()


if __name__ == "__main__":
    main(sys.argv[1])
