"""Round numbers, for the steps of axes and scales and the ends of sliders."""

import math


def round_up(at_least: float) -> float:
    """Return the smallest of 1, 2 or 5 times a power of ten that is not below `at_least`.

    Raises `ValueError` unless `at_least` is positive.
    """
    decade = 10.0 ** math.floor(math.log10(at_least))
    return next((each * decade for each in (1, 2, 5) if each * decade >= at_least), 10 * decade)
