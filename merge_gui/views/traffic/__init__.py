"""Widgets that draw air traffic: the timeline, the ladder, the schematic map and the chart.

The modules directly in this package hold what those views share. A view does not know the document:
call `binding.bind(view, document)` to make it show and edit one.

To show anything else, call `show_result` or `show_schedule`, and then `fit` if the scenario is new.
The setters of `view.TrafficView` add overlays, a clock, and marks on single aircraft.

To let the user assign times, create `Timeline(Mode.ASSIGN)` or `Ladder(Mode.ASSIGN)` and connect
its `assigned` signal. See `gestures.interactive.InteractiveView`.
"""
