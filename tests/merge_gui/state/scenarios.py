"""Scenarios for the tests of the window."""

import random

from solvers import Aircraft, ClassSeparation, Scenario, UniformSeparation


def queue(*nominal_times, gain=0, loss=600, interval=90, **settings):
    """Aircraft A, B, C… with equal windows and no routes."""
    aircraft = [
        Aircraft(chr(ord("A") + place), time, accelerate=gain, decelerate=loss)
        for place, time in enumerate(nominal_times)
    ]
    return Scenario(aircraft, UniformSeparation(interval), **settings)


def too_hard_to_prove():
    """A safe schedule is found at once, and the search goes on until it is stopped."""
    draw = random.Random(1)
    aircraft = [
        Aircraft(
            f"X{number}",
            draw.randrange(60),
            accelerate=0,
            decelerate=20_000,
            wake=draw.choice("HML"),
            late_weight=draw.uniform(1, 9),
        )
        for number in range(120)
    ]
    matrix = ((96, 157, 196), (60, 69, 131), (60, 69, 82))
    return Scenario(aircraft, ClassSeparation(("H", "M", "L"), matrix))
