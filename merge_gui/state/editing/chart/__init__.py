"""Edits of a chart, as pure functions that return a new chart or raise `ScenarioError`.

`charting.redraw` applies such an edit to a scenario. A position on the chart's plane is a complex
number in nautical miles, with east as its real part and north as its imaginary part.
"""
