from dataclasses import replace

import exactid as ei
from exactid.design.section_7 import reproduce


def test_the_headline_is_what_the_three_methods_took():
    result = reproduce()
    lines = str(result).splitlines()
    assert result.lengths == ei.experiment_lengths(m=2, lag=2, states=3, max_lag=4, max_states=4)
    assert lines[0].startswith("14 samples instead of 26, with a proof")
    assert lines[-1] == f"All {len(result.figures)} figures agree."
    assert str(replace(result, lengths=ei.Lengths(1, 2, 3))).startswith("1 samples instead of 3")
    assert "proof" not in str(replace(result, match=None))
