"""Optional packages, imported when they are used."""

import importlib
import importlib.util
import shlex
import sys
from pathlib import Path
from typing import Any

from ..errors import MissingExtraError

_PACKAGES = {"excel": "openpyxl", "plot": "matplotlib"}  # Other extras are named after theirs.


def require(module: str, extra: str, purpose: str) -> Any:
    """The module; if it is missing, an error that says what it is for and how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}, which the extra exactid[{extra}] "
            f"installs; to add it, run: {_install_command(_PACKAGES.get(extra, extra))}"
        ) from error


def _install_command(package: str) -> str:
    """A command that installs into this very Python, from any folder."""
    environment = Path(sys.prefix)
    if (environment / "pipx_metadata.json").exists():
        return f"pipx inject {shlex.quote(environment.name)} {package}"
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    if importlib.util.find_spec("pip") is None:  # as in the environments that uv makes
        return f"uv pip install --python {python} {package}"
    return f"{python} -m pip install {package}"
