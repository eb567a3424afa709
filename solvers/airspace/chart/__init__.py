"""The data model of a chart. All its classes are immutable, and are validated when built."""
