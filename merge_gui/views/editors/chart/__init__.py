"""The editor that shows the chart as tables. Whatever can be drawn can also be typed here."""
