"""structure.py OBJECTS: checks the rules of the two maps against the source and its objects."""
import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOTS = ("libdb", "tools", "tui")
SOURCES = sorted(path for root in (*ROOTS, "tests") for path in Path(root).rglob("*.[ch]"))


def program_of(source: Path) -> str:
    """The one program that links the file, or nothing if any may."""
    if source.parts[0] == "tui":
        return "bptview"
    return source.parts[1] if source.parts[1].startswith("bpt") else ""


def symbols(built: dict[Path, Path], option: str) -> Iterator[tuple[Path, str]]:
    """Each source with each symbol of its object. One call serves all, since nm starts slowly."""
    sources = {str(path): source for source, path in built.items()}
    listing = subprocess.check_output(["nm", "-gAP", option, *sources], text=True) if built else ""
    for line in listing.splitlines():
        path, _, rest = line.rpartition(": ")
        yield sources[path], rest.split()[0]


def uses(objects: Path) -> dict[Path, set[Path]]:
    """For each source file, those whose functions or data it uses."""
    built = {source: objects / source.with_suffix(".o") for source in SOURCES
             if source.parts[0] in ROOTS and source.suffix == ".c"}
    built = {source: path for source, path in built.items() if path.exists()}
    owners = {(program_of(source), name): source
              for source, name in symbols(built, "--defined-only")}
    graph: dict[Path, set[Path]] = {source: set() for source in built}
    for source, name in symbols(built, "--undefined-only"):
        if owner := owners.get((program_of(source), name), owners.get(("", name))):
            graph[source].add(owner)
    return graph


def layers() -> list[Path]:
    """The folders in the order of the maps. Each may use those before it."""
    def first_column(readme: str) -> list[str]:
        cells = re.findall(r"^\| (`[^|]*/`) \|", Path(readme).read_text(encoding="utf-8"), re.M)
        return re.findall(r"`([^`]*)`", " ".join(cells))
    return [*(Path("libdb", folder) for folder in first_column("libdb/README.md")),
            *map(Path, first_column("tools/README.md"))]


def layer_of(source: Path, folders: list[Path]) -> int:
    """The place of the nearest folder above the file that a map lists, or -1."""
    return next((folders.index(folder) for folder in source.parents if folder in folders), -1)


def private_includes(source: Path) -> Iterator[str]:
    """Headers from inside the engine library, or from another program."""
    for name in re.findall(r'^#include "(.*)"', source.read_text(encoding="utf-8"), re.M):
        parts = Path(name).parts
        is_engine_part = parts[0] == "engine" and len(parts) > 2
        if is_engine_part and source.parent != Path("tools", name).parent:
            yield name
        if parts[0].startswith("bpt") and parts[0] not in ("bpt", program_of(source)):
            yield name


def faults(objects: Path) -> Iterator[str]:
    for source in SOURCES:
        if not source.read_text(encoding="utf-8").startswith("/*"):
            yield f"{source}: does not open with a comment on its job"
        for name in private_includes(source) if source.parts[0] in ROOTS else ():
            yield f"{source}: includes {name}, which is private to its folder"
    folders = layers()
    graph = uses(objects)
    if not graph:
        yield f"{objects}: no objects"
    for source, used in graph.items():
        if layer_of(source, folders) < 0:
            yield f"{source}: its folder is not in a map"
        for other in used:
            if layer_of(other, folders) > layer_of(source, folders):
                yield f"{source}: uses {other}, which is in a later folder"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield "files use each other in a circle: " + " < ".join(map(str, error.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
