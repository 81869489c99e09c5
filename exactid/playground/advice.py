"""The library's advice, cut to what can be followed from the page."""

import re

# Asides about flags that have no field. Each sentence is whole without them.
_ASIDES = re.compile(
    r" \([^()]*--(validation|levels)[^()]*\)"
    r"|, such as --levels \S+(?=\.)"
    r"|; on exact data, --guided.*"
)
_UNPLACED = re.compile(r"`exactid [^`]+`(?! on the command line)")


def for_page(text: str) -> str:
    """
    >>> for_page("Use larger inputs, such as --levels -0.5,0.5. Or use `exactid audit`.")
    'Use larger inputs. Or use `exactid audit` on the command line.'
    """
    return _UNPLACED.sub(r"\g<0> on the command line", _ASIDES.sub("", text))
