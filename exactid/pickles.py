"""Released pickles name classes by the modules that held them then."""

import sys
from types import ModuleType, SimpleNamespace

from .advice.stated import Stated
from .certificates import certificate  # noqa: F401  It is there still, and must not be replaced.
from .certificates.verification import Verification
from .reports.counterexample import Counterexample
from .reports.fundamental import Combination
from .reports.maps import InformativityMap
from .reports.orders import Order, OrderProfile
from .reports.report import Report


class Structure(SimpleNamespace):
    """Only ever a cache, which is now worked out again."""


_MOVED: dict[str, list[type]] = {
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
