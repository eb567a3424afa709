"""The Train workspace: lessons, practice, debriefs and the instructor's tools."""
