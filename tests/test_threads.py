import threading
from functools import partial

from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers.threads import SecondThread, finished


def summing(numbers, threads):
    total = 0
    for number in numbers:
        threads.add(threading.current_thread())
        total = yield partial(sum, (total, number))
    return total


@given(st.lists(st.lists(st.integers(), max_size=4), max_size=12), st.booleans())
def test_work_gives_its_result_and_its_own_code_stays_on_the_first_thread(lists, is_in_use):
    threads = set()
    with SecondThread() as thread:
        thread.is_in_use = is_in_use
        started = [thread.start(summing(numbers, threads)) for numbers in lists]
        results = list(map(thread.finish, started))
    assert results == list(map(sum, lists)) == [finished(summing(own, threads)) for own in lists]
    assert threads <= {threading.current_thread()}


def test_the_work_is_done_where_no_thread_can_start(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with SecondThread() as thread:
        thread.is_in_use = True
        started = [thread.start(summing([n, 1], set())) for n in range(9)]
        assert list(map(thread.finish, started)) == list(range(1, 10))
