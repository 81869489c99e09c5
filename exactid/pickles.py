"""Released pickles name some classes by modules that have moved since."""

import sys
from types import ModuleType, SimpleNamespace

from .certificates.certificate import Verification
from .identification.maps import InformativityMap

_MOVED: dict[str, tuple[str, type]] = {
    "exactid.certificates.documents": ("Verification", Verification),
    "exactid.identification.regions": ("InformativityMap", InformativityMap),
    # Only ever a cache, which is now worked out again.
    "exactid.identification.structure": ("Structure", SimpleNamespace),
}

for _path, (_name, _kind) in _MOVED.items():
    setattr(sys.modules.setdefault(_path, ModuleType(_path)), _name, _kind)
