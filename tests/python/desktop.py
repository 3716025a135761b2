"""A virtual screen with a window manager, a mouse and an eye."""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

# The editor's design size, in which the tests give places.
WIDTH, HEIGHT = 1200, 760
# Only a hang takes this long.
PATIENCE_S = 60


def wait_for(what: str, probe: Callable[[], object]) -> object:
    deadline = time.monotonic() + PATIENCE_S
    while not (found := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


@contextmanager
def killed_if_stuck(process: subprocess.Popen) -> Iterator[None]:
    """Turns a wait for a process that hangs into a failure."""
    watchdog = threading.Timer(PATIENCE_S, process.kill)
    watchdog.start()
    try:
        yield
    finally:
        watchdog.cancel()


@contextmanager
def running(command: list[str], env: dict[str, str], **options: object) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, env=env, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            with killed_if_stuck(process):
                process.wait()


@dataclass
class Desktop:
    env: dict[str, str]

    def run(self, *command: object) -> bytes:
        words = list(map(str, command))
        return subprocess.run(words, env=self.env, capture_output=True, timeout=PATIENCE_S, check=False).stdout

    def is_managed(self) -> bool:
        """Whether the window manager obeys. It announces itself sooner, but can miss a window that opens then."""
        self.run("wmctrl", "-n", 1)
        return self.run("xdotool", "get_num_desktops").strip() == b"1"

    def editors(self) -> list["Editor"]:
        """The editors on the screen."""
        found = []
        for line in self.run("xwininfo", "-root", "-tree").decode().splitlines():
            if ' "Tautline": ' in line:
                found.append(Editor(self, line.split()[0]))
        return found

    def editor(self) -> "Editor":
        """The one editor, once it has painted."""
        (editor,) = wait_for("a window", self.editors)
        wait_for("the first picture", editor.chosen_tab)
        return editor


@dataclass
class Editor:
    desktop: Desktop
    window: str

    # The middle of each instrument's tab.
    TABS = (("Shamisen", 245), ("Yaybahar", 340), ("Soundboard", 447), ("Waveguide", 563))

    def size(self) -> tuple[int, int]:
        text = self.desktop.run("xdotool", "getwindowgeometry", "--shell", self.window).decode()
        geometry = dict(line.split("=") for line in text.split())
        return int(geometry.get("WIDTH", 0)), int(geometry.get("HEIGHT", 0))

    def fact(self, window: str, name: str) -> str:
        text = self.desktop.run("xwininfo", "-id", window, "-stats", "-children").decode()
        return re.search(rf"{name}: +(\S+)", text)[1]

    def holder(self) -> str:
        """The host's window, which holds the editor two levels down."""
        return self.fact(self.fact(self.window, "Parent window id"), "Parent window id")

    def move(self, left: int) -> None:
        def has_moved() -> bool:
            self.desktop.run("xdotool", "windowmove", self.holder(), left, 0)
            return abs(int(self.fact(self.window, "Absolute upper-left X")) - left) < 10

        wait_for("the window to move", has_moved)

    def point(self, x: float, y: float) -> None:
        scale = self.size()[0] / WIDTH
        self.desktop.run("xdotool", "mousemove", "--window", self.window, round(x * scale), round(y * scale))

    def click(self, x: float, y: float, button: int = 1) -> None:
        self.point(x, y)
        self.desktop.run("xdotool", "click", button)

    def row(self, y: float) -> Callable[[float], bytes]:
        """The colours along one line of the window, by their place."""
        width = self.size()[0]
        crop = f"{width}x1+0+{int(y * width / WIDTH)}"
        pixels = self.desktop.run("import", "-silent", "-window", self.window, "-crop", crop, "-depth", 8, "rgb:-")
        return lambda x: pixels[3 * int(x * width / WIDTH) :][:3]

    def chosen_tab(self) -> str | None:
        """The instrument that is underlined in brass."""
        color = self.row(52.6)
        return next((name for name, x in self.TABS if color(x) and color(x)[0] > 200 > color(x)[2]), None)

    def choose(self, instrument: str) -> None:
        self.click(dict(self.TABS)[instrument], 27)
        wait_for(f"the tab of the {instrument}", lambda: self.chosen_tab() == instrument)

    def drop(self, path: Path) -> None:
        """Drags a file onto the window, as a file manager does."""
        command = [sys.executable, Path(__file__).with_name("drag_source.py"), self.window, path]
        subprocess.run(command, env=self.desktop.env, timeout=PATIENCE_S, check=True)

    def close(self) -> None:
        """Asks as the close button does. Alt+F4 would not do: a new screen sometimes loses its first keystroke."""
        self.desktop.run("wmctrl", "-i", "-c", self.holder())
        wait_for("the window to close", lambda: self not in self.desktop.editors())


@contextmanager
def desktop(home: str, size: str = "2600x1300") -> Iterator[Desktop]:
    env = {**os.environ, "HOME": home, "XDG_CONFIG_HOME": home, "TAUTLINE_PRESETS": home, "TAUTLINE_SETTINGS": home}
    quiet = {"stderr": subprocess.DEVNULL}
    server = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"]
    with running(server, env, stdout=subprocess.PIPE, **quiet) as screen:
        opened = Desktop(env | {"DISPLAY": f":{screen.stdout.readline().strip()}"})
        with running(["openbox"], opened.env, **quiet):
            wait_for("the window manager", opened.is_managed)
            yield opened
