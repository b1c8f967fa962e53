import io

from pages.widgets.inbox import Inbox


def file(name, text):
    stream = io.BytesIO(text.encode())
    stream.name = name
    return stream


def orders():
    return file("orders.csv", "job,duration,due,family\nA,4,10,white\nB,3,6,black\n")


def changeovers(first="white"):
    return file("matrix.csv", f"from/to,{first},black\n{first},0,1\nblack,5,0\n")


def test_changeovers_join_the_orders_on_show():
    inbox = Inbox()
    assert inbox.receive([orders()]).setups.sum() == 0
    assert inbox.receive([changeovers()]).setups.tolist() == [[0, 1], [5, 0]]


def test_changeovers_wait_for_their_orders():
    inbox = Inbox()
    assert inbox.receive([changeovers()]) is None
    assert inbox.receive([orders()]).setups.tolist() == [[0, 1], [5, 0]]
    assert not inbox.error


def test_revised_orders_keep_their_changeovers():
    inbox = Inbox()
    assert inbox.receive([file("orders.csv", "duration,due\nx,1\n"), changeovers()]) is None
    assert inbox.receive([orders()]).setups.sum() == 6
    assert "matrix.csv" in inbox.note


def test_unrelated_orders_are_read_alone_and_say_so():
    inbox = Inbox()
    inbox.receive([orders(), changeovers()])
    assert inbox.receive([file("new.csv", "job,duration,due\nX,1,1\n")]).names == ("X",)
    assert "do not fit" in inbox.note


def test_a_bad_file_leaves_the_good_ones():
    inbox = Inbox()
    inbox.receive([orders(), changeovers()])
    before = inbox.sources
    assert inbox.receive([changeovers(first="red")]) is None
    assert "family 'white'. Check job 'A' in orders.csv" in inbox.error
    assert inbox.sources == before
    assert inbox.receive([orders()]).setups.sum() == 6
