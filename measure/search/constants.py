"""A copy of the models in which constants are read at run time, and the way back into the source.

Each number in a `const` of the chosen files gets a name: `folder/file:CONST`, with `.field` if it follows a field's name,
and `.N` where that is not yet unique. The copy reads them all from the variable TAUTLINE_CONSTANTS.
"""

import re
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "dsp-core/src/instruments"
COPY = ROOT / "target/search"
CRATES = ("assets", "dsp-core", "measure")

CONST = re.compile(r"^((?:pub\S* )?)const (\w+): ([^=]+?) =\s(.*?);$", re.MULTILINE | re.DOTALL)
NUMBER = re.compile(r"(?:(\w+): -?)?(?<![\w.])(\d[\d_]*(?:\.\d[\d_]*(?:e-?\d+)?|e-?\d+))")
READER = """
extern crate std as with_std;
static CONSTANTS: with_std::sync::LazyLock<with_std::vec::Vec<f32>> = with_std::sync::LazyLock::new(|| {
    let text = with_std::env::var("TAUTLINE_CONSTANTS").unwrap();
    text.split(' ').map(|word| word.parse().unwrap()).collect()
});
"""


@dataclass
class Constant:
    name: str
    value: float
    path: Path
    span: tuple[int, int]


def find(folders: list[str]) -> list[Constant]:
    """Every number in the constants of these instruments."""
    constants = []
    for path in sorted(path for folder in folders for path in (MODELS / folder).rglob("*.rs")):
        if "test" in path.name:
            continue
        text = path.read_text()
        for const in CONST.finditer(text):
            numbers = list(NUMBER.finditer(text, *const.span(4)))
            counts, seen = Counter(number[1] for number in numbers), Counter()
            for number in numbers:
                field = number[1]
                parts = [const[2], field, str(seen[field]) if counts[field] > 1 else None]
                seen[field] += 1
                name = f"{path.parent.name}/{path.stem}:{'.'.join(filter(None, parts))}"
                constants.append(Constant(name, float(number[2]), path, number.span(2)))
    return constants


def replaced(path: Path, texts: list[tuple[Constant, str]]) -> str:
    """The file's text, with each of its constants among `texts` spelled anew."""
    source = path.read_text()
    for constant, text in sorted(texts, key=lambda pair: pair[0].span, reverse=True):
        if constant.path == path:
            source = source[: constant.span[0]] + text + source[constant.span[1] :]
    return source


def as_functions(sources: dict[Path, str]) -> dict[Path, str]:
    """Makes a function of each constant that reads the table, or that uses one which does."""
    moved = "CONSTANTS"
    while True:
        consts = [const for source in sources.values() for const in CONST.finditer(source)]
        names = {const[2] for const in consts if re.search(rf"\b({moved})\b", const[4])}
        if names <= set(moved.split("|")):
            break
        moved = "|".join(names | {"CONSTANTS"})

    def declare(const: re.Match[str]) -> str:
        if const[2] not in names:
            return const[0]
        return f"{const[1]}fn {const[2]}() -> {const[3]} {{ {const[4]} }}"

    uses = re.compile(rf"^(?:pub\S* )?use [^;]*;|(?<![\w:])({'|'.join(names)})\b(?!\()", re.MULTILINE)
    return {
        path: uses.sub(lambda use: use[0] + "()" * bool(use[1]), CONST.sub(declare, source))
        for path, source in sources.items()
    }


def copy(constants: list[Constant]) -> None:
    """Brings the copy up to date, and leaves alone each file that is, so that Cargo builds little."""
    files = {path: path.read_bytes() for crate in CRATES for path in (ROOT / crate).rglob("*") if path.is_file()}
    reads = [(constant, f"crate::CONSTANTS[{index}]") for index, constant in enumerate(constants)]
    for folder in {MODELS / constant.path.relative_to(MODELS).parts[0] for constant in constants}:
        sources = as_functions({path: replaced(path, reads) for path in folder.rglob("*.rs")})
        files |= {path: source.encode() for path, source in sources.items()}
    library = ROOT / "dsp-core/src/lib.rs"
    files[library] = files[library].replace(b"warn(missing_docs)", b"allow(warnings)") + READER.encode()
    manifest = ROOT / "Cargo.toml"
    members = f"members = {list(CRATES)}"
    files[manifest] = re.sub(r"members = .*", members, manifest.read_text().split("[profile")[0]).encode()
    for crate in CRATES:
        for target in (COPY / crate).rglob("*.rs"):
            if ROOT / target.relative_to(COPY) not in files:
                target.unlink()
    for path, content in files.items():
        target = COPY / path.relative_to(ROOT)
        if not target.exists() or target.read_bytes() != content:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
    shutil.copy(ROOT / "Cargo.lock", COPY)


def build(constants: list[Constant]) -> Path:
    """The `misses` example, built on the copy."""
    copy(constants)
    subprocess.run(["cargo", "build", "--quiet", "--release", "--example", "misses"], cwd=COPY, check=True)
    return COPY / "target/release/examples/misses"


def write(values: list[tuple[Constant, float]]) -> None:
    """Puts new values into the source, to three digits."""
    texts = [(constant, repr(float(f"{value:.3g}")).replace("e-0", "e-")) for constant, value in values]
    for path in {constant.path for constant, _ in values}:
        path.write_text(replaced(path, texts))
