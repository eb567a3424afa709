import pytest

from solvers.rounding import round_up


@pytest.mark.parametrize(
    ("at_least", "rounded"), [(1, 1), (1.01, 2), (2, 2), (30, 50), (501, 1000), (0.03, 0.05)]
)
def test_a_number_is_rounded_up_to_1_2_or_5_times_a_power_of_ten(at_least, rounded):
    assert round_up(at_least) == pytest.approx(rounded)
