"""A flag in the settings that records that an attempt is being played.

If the flag is set at start-up, the last run ended in the middle of an attempt. This module is
separate so that the main window can read the flag without importing the Train workspace.
"""

from merge_gui.state.settings import Settings

_KEY = "train/under_way"


def attempt_was_cut_off(settings: Settings) -> bool:
    """Whether the flag is set, which at start-up means that an attempt was interrupted."""
    return settings.get(_KEY, False)


def set_under_way(under_way: bool) -> None:
    """Set or clear the flag, and write it to disk at once."""
    settings = Settings()
    if attempt_was_cut_off(settings) != under_way:
        settings.set(_KEY, under_way)
        settings.write()
