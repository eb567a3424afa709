import dataclasses

import numpy as np
import pytest

from solvers import CRITERIA, Ravine, ScenarioError, ThreeZone, make_criterion


def ravine(x, eta, delta, xi, alpha):
    def s(v):
        v = min(max(v, 0), 1)
        return 3 * v**2 - 2 * v**3

    u, h = abs(x), (delta - eta) / 2
    return xi * (s((u - eta) / h) - (1 - alpha) * s((u - eta - h) / h)) + max(u - delta, 0) ** 2


def three_zone(x, k_minus, k_plus1, k_plus2, delta):
    return k_minus * -x if x < 0 else k_plus1 * min(x, delta) + k_plus2 * max(x - delta, 0)


CONTRACT = {
    "earliest": (lambda x: x, {}),
    "absolute": (abs, {}),
    "asymmetric": (
        lambda x, k_minus, k_plus: (k_minus if x < 0 else k_plus) * abs(x),
        {"k_minus": 2, "k_plus": 1},
    ),
    "three-zone": (three_zone, {"k_minus": 2, "k_plus1": 1, "k_plus2": 3, "delta": 120}),
    "quadratic": (lambda x: x**2, {}),
    "ravine": (ravine, {"eta": 4, "delta": 35, "xi": 5000, "alpha": 0.2}),
}
PARAMETERS = [
    pytest.param(criterion, parameter, id=f"{kind}-{parameter.name}")
    for kind, criterion in CRITERIA.items()
    for parameter in criterion.parameters
]
HANDLES = [
    pytest.param(criterion(), place, id=f"{kind}-{place}")
    for kind, criterion in CRITERIA.items()
    for place in range(len(criterion().handles()))
]


def variants(kind):
    """The defaults, each parameter at the ends of its slider, and some random settings."""
    default, random = CRITERIA[kind](), np.random.default_rng(1)
    yield default
    for parameter in default.parameters:
        yield from (default.adjusted(parameter.name, end) for end in parameter.usual)
    for _ in range(5):
        criterion = default
        for parameter in default.parameters:
            criterion = criterion.adjusted(parameter.name, random.uniform(*parameter.usual))
        yield criterion


@pytest.mark.parametrize("kind", CONTRACT)
def test_values_and_defaults_follow_the_contract(kind):
    formula, defaults = CONTRACT[kind]
    assert make_criterion(kind).values() == defaults
    x = np.arange(-300, 900, 0.5)
    for criterion in variants(kind):
        expected = [formula(each, **criterion.values()) for each in x.tolist()]
        np.testing.assert_allclose(criterion(x), expected, rtol=1e-12, atol=1e-8)


@pytest.mark.parametrize("kind", CRITERIA)
def test_derivatives_match_finite_differences(kind):
    x, h = np.arange(-200, 700, 0.25) + 0.0137, 1e-5
    for criterion in variants(kind):
        for function, derivative in (
            (criterion.value, criterion.slope),
            (criterion.slope, criterion.curvature),
        ):
            estimate = (function(x + h) - function(x - h)) / (2 * h)
            np.testing.assert_allclose(derivative(x), estimate, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("kind", CRITERIA)
def test_the_slope_at_a_kink_lies_between_those_on_either_side(kind):
    for criterion in variants(kind):
        kinks = np.array([0.0, *(handle.x for handle in criterion.handles())])
        sides = np.array([criterion.slope(kinks - 1e-9), criterion.slope(kinks + 1e-9)])
        assert np.all(criterion.slope(kinks) >= sides.min(axis=0) - 1e-3)
        assert np.all(criterion.slope(kinks) <= sides.max(axis=0) + 1e-3)


@pytest.mark.parametrize("kind", CRITERIA)
def test_a_criterion_describes_all_that_its_controls_need(kind):
    criterion = CRITERIA[kind]()
    names = [each.name for each in criterion.parameters]
    assert names == [field.name for field in dataclasses.fields(criterion)]
    assert all([criterion.title, criterion.summary, criterion.paper])
    for each in criterion.parameters:
        assert each.explanation
        assert each.allowed[0] <= each.usual[0] <= each.default <= each.usual[1] <= each.allowed[1]
    dragged = {name for handle in criterion.handles() for name in handle[1:] if name}
    assert dragged <= set(names)


@pytest.mark.parametrize(("criterion", "parameter"), PARAMETERS)
@pytest.mark.parametrize("bad", [-1, float("nan"), float("inf"), "3", None, True])
def test_a_bad_value_is_refused_by_name(criterion, parameter, bad):
    with pytest.raises(ScenarioError, match=parameter.name):
        criterion(**{parameter.name: bad})


@pytest.mark.parametrize(("criterion", "parameter"), PARAMETERS)
def test_any_allowed_value_can_be_typed(criterion, parameter):
    for value in parameter.allowed:
        adjusted = criterion().adjusted(parameter.name, value)
        assert adjusted.values()[parameter.name] == pytest.approx(value, abs=parameter.step)
        assert np.isfinite(adjusted([-21_600, 0, 21_600])).all()


@pytest.mark.parametrize(("criterion", "place"), HANDLES)
def test_a_dragged_handle_follows_the_pointer(criterion, place):
    handle = criterion.handles()[place]
    height = float(criterion(handle.x))
    assert criterion.dragged(handle, handle.x, height) == criterion
    moved = criterion.dragged(handle, handle.x + 10, 1.5 * height)
    x = moved.handles()[place].x
    assert x == handle.x + (10 if handle.sideways else 0)
    if handle.upward:
        assert moved(x) == pytest.approx(1.5 * height, rel=0.04)


@pytest.mark.parametrize(("criterion", "place"), HANDLES)
@pytest.mark.parametrize(("x", "height"), [(-1e12, -1e12), (1e12, 1e15), (0, 0), (-5, 1e15)])
def test_a_handle_dragged_anywhere_gives_a_valid_criterion(criterion, place, x, height):
    moved = criterion.dragged(criterion.handles()[place], x, height)
    assert make_criterion(moved.kind, **moved.values()) == moved


def test_eta_and_delta_give_way_to_each_other():
    assert Ravine().adjusted("eta", 50) == Ravine(eta=50, delta=51)
    assert Ravine().adjusted("delta", 3) == Ravine(eta=2, delta=3)
    assert Ravine().adjusted("delta", 0) == Ravine(eta=0, delta=1)
    with pytest.raises(ScenarioError, match="less than delta"):
        Ravine(eta=35)


def test_unknown_names_are_refused_with_the_known_ones():
    with pytest.raises(ScenarioError, match=r"'cubic'.*ravine"):
        make_criterion("cubic")
    with pytest.raises(ScenarioError, match=r"'xi'.*k_plus2"):
        ThreeZone().replace(xi=1)
