import threading

from dashboard.state.turns import Queue


def overlaps(queue, patience_s):
    """Whether a second visitor's turn starts while the first still has theirs."""
    second_started = threading.Event()

    def second():
        with queue.turn():
            second_started.set()

    with queue.turn():
        threading.Thread(target=second, daemon=True).start()
        during = second_started.wait(patience_s)
    assert second_started.wait(30)
    return during


def test_a_turn_is_waited_for_unless_it_runs_long():
    assert not overlaps(Queue(longest_s=600), patience_s=0.1)
    assert overlaps(Queue(longest_s=0.01), patience_s=30)
