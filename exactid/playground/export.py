"""The page as a static site, with a Python that runs in the browser."""

from __future__ import annotations

import importlib.util
import io
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from ..errors import ExactidError, InputError
from ..files import storage
from .answers import answer
from .server import MANIFEST, page_files

# These belong together: a compiled wheel is built for one Python and one Emscripten.
_PYODIDE = "pyodide@314.0.8"
_TARGET = ("--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14")
_WHEELS = ("python-flint==0.9.0", "sympy==1.14.0", "mpmath==1.3.0")
_LATE = ("sympy", "mpmath")  # fetched by the page only when an answer needs them
_RUNTIME = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("python_stdlib.zip", "pyodide-lock.json"),
)
_PATIENCE = 600  # seconds for a download


def _check_folder(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier export, or hidden entries like .git."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot export to {folder}: it is a file")
    if folder.is_dir() and not (folder / MANIFEST).is_file():
        others = sorted(x.name for x in folder.iterdir() if not x.name.startswith("."))
        if others:
            raise InputError(
                f"cannot export to {folder}: it holds other things, such as {others[0]}; "
                "name a new or empty folder"
            )


def _clients() -> tuple[list[str], list[str]]:
    """The commands that run npm and pip."""
    npm, pip = shutil.which("npm"), shutil.which("pip3") or shutil.which("pip")
    if npm is None:
        raise ExactidError(
            "--export needs npm, to download Pyodide (the Python that runs in a browser); "
            "install Node.js, which includes npm"
        )
    if importlib.util.find_spec("pip"):
        return [npm], [sys.executable, "-m", "pip"]
    if pip is None:
        raise ExactidError("--export needs pip; `python -m ensurepip` installs it")
    return [npm], [pip]


def _fetch(client: str, what: str, command: list[str], folder: str) -> None:
    """Run a download in ``folder``. If it fails, say what the client said."""
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, timeout=_PATIENCE
        )
    except subprocess.TimeoutExpired:
        said = f"nothing for {_PATIENCE} seconds"
    else:
        if done.returncode == 0:
            return
        said = "\n  ".join(["", *done.stderr.decode(errors="replace").strip().splitlines()[-6:]])
    raise ExactidError(
        f"{client} could not download {what}, and nothing was written. --export needs the "
        f"network: check it, and {client}'s settings. {client} said: {said}"
    )


def _download() -> dict[str, bytes]:
    """Pyodide's files and the wheels, by name."""
    npm, pip = _clients()
    with tempfile.TemporaryDirectory() as scratch:
        pack = ["pack", _PYODIDE, "--ignore-scripts", "--fetch-retries=0"]
        _fetch("npm", _PYODIDE, [*npm, *pack], scratch)
        download = ["download", "--no-deps", "--only-binary=:all:", "--retries=1", *_TARGET]
        _fetch("pip", ", ".join(_WHEELS), [*pip, *download, *_WHEELS], scratch)
        found = {path.name: path.read_bytes() for path in sorted(Path(scratch).glob("*.whl"))}
        try:
            with tarfile.open(next(Path(scratch).glob("*.tgz"))) as package:
                for name in _RUNTIME:
                    member = package.extractfile(f"package/{name}")
                    assert member
                    # Some hosts do not know .mjs, and a browser then refuses to run it.
                    found[name.replace(".mjs", ".js")] = member.read()
        except (StopIteration, KeyError, tarfile.TarError):
            raise ExactidError(f"what npm downloaded is not {_PYODIDE}") from None
    return found


def _own_package() -> bytes:
    """A zip file of the code that is running now, whether from a wheel or a checkout."""
    root, content = Path(__file__).parents[1], io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in sorted(root.rglob("*.py")):
            entry = zipfile.ZipInfo(path.relative_to(root.parent).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def export(folder: Path) -> int:
    """Write the site, and return its size in bytes. Nothing is ever deleted."""
    _check_folder(folder)
    python = {**_download(), "exactid.zip": _own_package()}
    late = [name for name in python if name.startswith(_LATE)]
    at_start = [name for name in python if name not in late]
    manifest = {
        "python": {
            "wheels": [name for name in at_start if name.endswith(".whl")],
            "late": late,
            # For the progress bar, which cannot see scripts arrive.
            "bytes": sum(len(python[name]) for name in at_start if not name.endswith(".js")),
        },
        # So that the first view shows while Python loads.
        "example": json.loads(answer('{"ask": "example"}')),
    }
    # The manifest goes first: it marks even an interrupted export as ours to write over.
    site = {MANIFEST: json.dumps(manifest).encode(), **page_files()}
    site |= {f"python/{name}": content for name, content in python.items()}
    try:
        (folder / "python").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot export to {folder}: {error.strerror}") from None
    for name, content in site.items():
        storage.write_bytes(folder / name, content)
    return sum(map(len, site.values()))
