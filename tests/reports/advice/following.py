"""Take a report's next step as a front end would: from its values, and not from its words."""

import exactid as ei
from exactid.display.blocks import NextStep, View, blocks
from exactid.support.options import Option
from exactid.support.sentences import actions


def offered(report):
    """The settings of each option in the next steps."""
    steps = [block.text for block in blocks(report, View()) if isinstance(block, NextStep)]
    return [action.settings for action in actions(steps) if isinstance(action, Option)]


def followed(report):
    """The report under the first of them."""
    kept = {key: getattr(report, key) for key in ("max_lag", "max_states", "at_rest", "offset")}
    return ei.certify(report.data, **kept | offered(report)[0])
