"""All wording and typesetting. Start with ``blocks.py``: a result becomes blocks, to be rendered.

Most other modules word one kind of result, and register that with ``blocks`` when imported.
"""

from importlib import import_module
from pkgutil import iter_modules

for _module in iter_modules(__path__):
    if _module.name != "printers":  # It imports SymPy, which is slow to start.
        import_module(f"{__name__}.{_module.name}")
