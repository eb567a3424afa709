from tests.merge_gui.views.fixtures import newcomer, pick, start, user

__all__ = ["newcomer", "pick", "start", "user"]
