"""The real Ardour 7, on its dummy audio back end, with a project of one Tautline track."""

import os
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from desktop import PATIENCE_S, Desktop, wait_for

LIBRARIES = Path("/usr/lib/ardour7")
# Ardour counts parameters in the plugin's order.
TENSION = 1
ENGINE = {
    "backend": "None (Dummy)",
    "driver": "Normal Speed",
    "device": "Silence",
    "input-device": "",
    "output-device": "",
    "sample-rate": "48000",
    "buffer-size": "512",
    "n-periods": "0",
    "input-latency": "0",
    "output-latency": "0",
    "input-channels": "0",
    "output-channels": "0",
    "lm-input": "",
    "lm-output": "",
    "active": "1",
    "use-buffered-io": "0",
    "midi-option": "1 in, 1 out, Silence",
    "lru": "1",
}


def nest(parent: ElementTree.Element, *tags: str) -> ElementTree.Element:
    """Adds each tag inside the one before, and gives the innermost."""
    for tag in tags:
        parent = ElementTree.SubElement(parent, tag)
    return parent


def configure(home: Path, plugins: Path) -> None:
    """Settings with which Ardour starts its engine and asks no questions."""
    root = ElementTree.Element("Ardour")
    options = nest(root, "Config")
    for name, value in {"plugin-path-vst3": plugins, "hide-dummy-backend": 0, "try-autostart-engine": 1}.items():
        ElementTree.SubElement(options, "Option", name=name, value=str(value))
    engine = nest(root, "Extra", "AudioMIDISetup", "EngineStates", "State")
    engine.attrib.update(ENGINE)
    nest(engine, "MIDIDevices")
    folder = home / "ardour7"
    folder.mkdir()
    ElementTree.ElementTree(root).write(folder / "config")
    (folder / "instant.xml").write_text("<instant><no-memory-warning/></instant>")
    # It marks the first start as done.
    (folder / ".a7").touch()


def install(screen: Desktop, bundle: Path, plugins: Path) -> None:
    installed = shutil.copytree(bundle, plugins / bundle.name)
    # Ardour takes a scan only if it is newer than the plugin.
    earlier = time.time() - 3600
    for path in [installed, *installed.rglob("*")]:
        os.utime(path, (earlier, earlier))
    screen.run("env", f"LD_LIBRARY_PATH={LIBRARIES}", LIBRARIES / "ardour-vst3-scanner", "-f", installed)


@dataclass
class Project:
    file: Path

    @classmethod
    def create(cls, screen: Desktop, bundle: Path) -> "Project":
        """A project that opens with the editor shown, Tension's lane in Touch mode, and Damping's playing."""
        home = Path(screen.env["HOME"])
        configure(home, home / ".vst3")
        install(screen, bundle, home / ".vst3")
        screen.run("ardour7-lua", Path(__file__).with_name("ardour_project.lua"), home / "song")
        project = cls(home / "song" / "song.ardour")
        project.show_editor()
        return project

    def show_editor(self) -> None:
        tree = ElementTree.parse(self.file)
        track = tree.find(".//Route/Processor[@type='vst3']/..")
        plugin = track.find("Processor[@type='vst3']")
        extra = tree.find("Extra")
        window = nest(nest(tree.getroot(), "Extra") if extra is None else extra, "UI", "Window")
        name = f"P-{track.get('id')}-{plugin.get('id')}"
        window.attrib.update({"name": name, "visible": "1", "custom-ui": "1", "x-off": "0", "y-off": "0"})
        tree.write(self.file)

    def lane(self, parameter: int) -> list[float]:
        """The values on a parameter's lane, as last saved."""
        events = ElementTree.parse(self.file).find(f".//AutomationList[@automation-id='parameter-{parameter}']/events")
        return [float(line.split()[1]) for line in events.text.strip().splitlines()]


def window(screen: Desktop, title: str) -> str:
    """The window whose title holds `title`, once there is one."""

    def found() -> list[str]:
        return [line.split()[0] for line in screen.run("wmctrl", "-l").decode().splitlines() if title in line]

    return wait_for(f"the window {title!r}", found)[0]


def save_and_quit(screen: Desktop, process: subprocess.Popen, project: Project) -> int:
    """Does so by Ardour's shortcuts, and gives its exit status."""
    before = project.file.stat().st_mtime_ns
    screen.run("xdotool", "windowactivate", "--sync", window(screen, "- Ardour"), "sleep", 1, "key", "ctrl+s")
    wait_for("the project to be saved", lambda: project.file.stat().st_mtime_ns != before)
    screen.run("xdotool", "sleep", 2, "key", "ctrl+q")
    return process.wait(PATIENCE_S)
