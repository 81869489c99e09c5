"""Optional packages, imported when they are used."""

import importlib
from typing import Any

from ..errors import MissingExtraError


def require(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}, which the extra exactid[{extra}] "
            f'installs: run pip install ".[{extra}]" in the exactid folder'
        ) from error
