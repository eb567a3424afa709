"""Capacity studies: how much traffic an airspace design can merge, found by simulation.

The modules here make the peak-hour study, which solves short samples of traffic with perfect
knowledge. The package `operated` simulates long runs with a limited horizon and with errors.
"""
