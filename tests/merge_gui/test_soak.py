from merge_gui.state.garbage import MainThreadCollector
from tests.merge_gui.random_user import RandomUser
from tests.merge_gui.views.fixtures import start, user

__all__ = ["start", "user"]


def test_a_random_user_meets_no_fault_and_leaves_no_thread(user, tmp_path):
    """pytest-qt fails the test on any exception in the event loop. The long run is a benchmark."""
    somebody = RandomUser(user, seed=1, folder=tmp_path)
    with MainThreadCollector():
        threads, _ = somebody.rest()
        somebody.wander(150)
        somebody.wander_until_sightings(11, most_steps=300)
        assert somebody.rest()[0] <= threads
    assert somebody.safe_sightings > 10
