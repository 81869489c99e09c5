"""``answer``, the one function that the page calls, and the questions that it takes."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Callable
from typing import Any, get_origin, get_type_hints

from ..errors import ExactidError, ExactidNote, ExactidWarning, InputError, MissingExtraError
from ..support.options import front_end
from . import example, game, own_data
from .front_end import Page
from .shapes import Json

MAX_REQUEST_BYTES = 8_000_000
_NO_EXTRAS = "this site reads text tables only: save the data as CSV"

_QUESTIONS: dict[str, Callable[..., Json]] = {
    "example": example.example,
    "play": game.play,
    "sample": own_data.sample,
    "open": own_data.open_file,
    "verdict": own_data.verdict,
    "next": own_data.next_input,
    "rivals": own_data.rivals,
    "map": own_data.verdict_map,
    "cell": own_data.map_cell,
    "error": own_data.other_error,
    "save": own_data.save,
    "check": own_data.check_certificate,
}


def refusal(cause: str) -> str:
    """The reply to a request that has no answer."""
    return json.dumps({"error": cause})


def _call(request: str | bytes) -> Json:
    """Call the function that a request names, if its arguments have the annotated types."""
    if len(request) > MAX_REQUEST_BYTES:
        raise InputError(f"the request is larger than the limit of {MAX_REQUEST_BYTES:,} bytes")
    try:
        given: dict[str, Any] = {**json.loads(request)}
        function = _QUESTIONS[given.pop("ask")]
    except (ValueError, TypeError, KeyError, RecursionError):
        asks = ", ".join(_QUESTIONS)
        raise InputError(f'a request is a JSON object whose "ask" is one of {asks}') from None
    hints = get_type_hints(function).items()
    wanted = {name: get_origin(hint) or hint for name, hint in hints if name != "return"}
    if {name: type(value) for name, value in given.items()} != wanted:
        listed = ", ".join(f"{name} ({kind.__name__})" for name, kind in wanted.items())
        raise InputError(f"this request takes {listed or 'nothing else'}")
    return function(**given)


def answer(request: str | bytes) -> str:
    """The reply to a request, both in JSON. It has ``error``, or the result and its ``notes``.

    >>> json.loads(answer('{"ask": "sample", "name": "by-hand"}'))["form"]["max_states"]
    '1'
    """
    with warnings.catch_warnings(record=True) as caught, front_end(Page()):
        warnings.simplefilter("always", ExactidWarning)
        try:
            result = _call(request)
        except ExactidError as error:
            if isinstance(error, MissingExtraError) and sys.platform == "emscripten":
                return refusal(_NO_EXTRAS)
            return refusal(str(error))
        except MemoryError:
            return refusal("out of memory; use tighter bounds or fewer samples")
    ours = [w for w in caught if issubclass(w.category, ExactidWarning)]
    notes = {str(w.message): not issubclass(w.category, ExactidNote) for w in ours}
    listed = [{"text": text, "warning": warning} for text, warning in notes.items()]
    return json.dumps({**result, "notes": listed}, allow_nan=False)
