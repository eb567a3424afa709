from tests.merge_gui.views.fixtures import pick, start, user

__all__ = ["pick", "start", "user"]
