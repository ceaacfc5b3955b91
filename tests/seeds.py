"""How many random cases the slow checks try. Set KERBLINE_THOROUGH=1 for all, as after a change to the search."""

import os

IS_THOROUGH = bool(os.environ.get("KERBLINE_THOROUGH"))
_USUAL_SHARE = 1 / 3


def seeds(most):
    """The seeds from 0: all of them in a thorough run, and otherwise the first part."""
    return range(most if IS_THOROUGH else round(most * _USUAL_SHARE))
