from patterngen.dashboard.state import store
from patterngen.dashboard.state.store import Store
from patterngen.dashboard.state.workspace import File
from patterngen.io.logs.options import ReadOptions
from patterngen.log import log_of


def filled(spaces, size=10):
    space = spaces.open(None)
    space.set_log(log_of([""]), File("log.xes", b"x" * size), ReadOptions())
    return space


def test_an_id_leads_back_to_its_workspace():
    spaces = Store()
    first, second = spaces.open(None), spaces.open(None)
    assert first is not second
    assert spaces.open(first.id) is first


def test_a_visitor_cannot_choose_an_id():
    space = Store().open("mine")
    assert len(space.id) >= 22


def test_an_idle_workspace_is_emptied_and_use_keeps_one():
    now = [0.0]
    spaces = Store(clock=lambda: now[0])
    idle, used = filled(spaces), filled(spaces)
    for _ in range(2):
        now[0] += 0.6 * store.MAX_IDLE_HOURS * 3600
        assert spaces.open(used.id) is used
    assert idle.log is None
    assert spaces.open(idle.id) is not idle


def test_many_visits_do_not_push_out_data():
    spaces = Store()
    kept, empty = filled(spaces), spaces.open(None)
    for _ in range(2 * store.MAX_WORKSPACES):
        spaces.open(None)
    assert spaces.open(kept.id) is kept
    assert spaces.open(empty.id) is not empty


def test_past_the_size_the_least_recently_used_goes(monkeypatch):
    monkeypatch.setattr(store, "MAX_BYTES", 250)
    spaces = Store()
    first, second = filled(spaces, 100), filled(spaces, 100)
    spaces.open(first.id)
    third = filled(spaces, 100)
    spaces.trim()
    assert [space.log is not None for space in (first, second, third)] == [True, False, True]


def test_one_workspace_past_the_size_stays(monkeypatch):
    monkeypatch.setattr(store, "MAX_BYTES", 50)
    spaces = Store()
    space = filled(spaces, 100)
    assert spaces.open(space.id) is space
