"""The old paths of classes that have moved, so that released pickles still open.

Exported classes pickle as ``exactid.NAME``, so a later move of one concerns older pickles only.
"""

import sys
from types import ModuleType, SimpleNamespace

from .certificates import certificate  # noqa: F401  It is there still, and must not be replaced.
from .certificates.verification import Verification
from .reports.advice.cautions import Caution
from .reports.advice.stated import Stated
from .reports.counterexample import Counterexample
from .reports.fundamental import Combination
from .reports.maps import InformativityMap
from .reports.orders import Order, OrderProfile
from .reports.report import Report


class Structure(SimpleNamespace):
    """Only ever a cache, which is now worked out again."""


_MOVED: dict[str, list[type]] = {
    "advice.cautions": [Caution],
    "advice.stated": [Stated],
    "certificates.certificate": [Verification],
    "certificates.documents": [Verification],
    "identification.bounded.errors": [Stated],
    "identification.bounded.orders": [Order, OrderProfile],
    "identification.counterexample": [Counterexample],
    "identification.fundamental": [Combination],
    "identification.maps": [InformativityMap],
    "identification.regions": [InformativityMap],
    "identification.report": [Report],
    "identification.structure": [Structure],
}

for _path, _classes in _MOVED.items():
    _module = sys.modules.setdefault(f"exactid.{_path}", ModuleType(f"exactid.{_path}"))
    vars(_module).update({kind.__name__: kind for kind in _classes})
