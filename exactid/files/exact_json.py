"""JSON in which numbers stay text."""

import json
import re
from itertools import accumulate
from typing import Any

from ..errors import InputError, at_place
from ..rational.numbers import quoted
from ..support.limits import MAX_NESTING


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The pairs of a JSON object as a dict. A key that occurs twice is refused."""
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {quoted(key)} occurs twice")
        result[key] = value
    return result


def parse_json(text: str, source: str) -> Any:
    """The value of JSON text, with each number as the text that it had."""
    outside_strings = "".join(re.sub(r"\\.", "", text).split('"')[::2])
    depths = accumulate(1 if x in "[{" else -1 for x in re.findall(r"[\[\]{}]", outside_strings))
    if any(depth > MAX_NESTING for depth in depths):
        raise InputError(f"{source} is nested deeper than the limit of {MAX_NESTING} levels")
    try:
        as_text: dict[str, Any] = {"parse_int": str, "parse_float": str, "parse_constant": str}
        with at_place(source):
            return json.loads(text, object_pairs_hook=_without_repeats, **as_text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{source}, {place}: not valid JSON: {error.msg}") from None


def json_text(value: Any, indent: str = "") -> str:
    """JSON text that is indented, but has each row of a matrix on one line."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        parts = [f"{json.dumps(key)}: {json_text(item, inner)}" for key, item in value.items()]
        return f"{{\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], (list, dict)):
        parts = [json_text(item, inner) for item in value]
        return f"[\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}]"
    return json.dumps(value)
