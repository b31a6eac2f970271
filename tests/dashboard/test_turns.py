import threading

from dashboard.state.turns import Queue


def overlaps(queue, patience_s, gives_way=False):
    """Whether a second visitor's turn starts while the first still has theirs."""
    second_started = threading.Event()

    def second():
        with queue.turn():
            second_started.set()

    with queue.turn():
        threading.Thread(target=second, daemon=True).start()
        if gives_way:
            queue.give_way()
        during = second_started.wait(patience_s)
    assert second_started.wait(30)
    return during


def test_a_turn_is_waited_for_unless_it_runs_long():
    assert not overlaps(Queue(longest_s=600), patience_s=0.1)
    assert overlaps(Queue(longest_s=0.01), patience_s=30)


def test_one_who_gives_way_is_not_waited_for():
    assert overlaps(Queue(longest_s=600), patience_s=30, gives_way=True)
