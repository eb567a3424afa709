"""The chart designer: a widget and tools for editing a chart with the mouse."""
