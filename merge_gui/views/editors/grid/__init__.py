"""The editable table, model and view, on which the scenario's editors are built."""
