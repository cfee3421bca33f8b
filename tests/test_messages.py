import copy
import json
import pickle

import pytest

from patterngen import read_log, read_model
from patterngen.errors import Ambiguous
from patterngen.messages import Message, Option, options_in

TWO_NETS = b'<pnml><net id="a"><place id="p"/></net><net id="b"><place id="p"/></net></pnml>'
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


@pytest.mark.parametrize(
    ("option", "flag"),
    [
        (Option("budget"), "--budget"),
        (Option("lifecycle", "all"), "--lifecycle all"),
        (Option("merge_names", True), "--merge-names"),
        (Option("day_first", False), "--month-first"),
        (Option("sheet", asked=True), "with --sheet"),
    ],
)
def test_a_message_is_a_sentence_with_flags(option, flag):
    assert json.dumps(Message("Try ", option, ".")) == f'"Try {flag}."'


@pytest.mark.parametrize("copied", COPIES)
def test_a_notice_keeps_its_option_in_a_copy_of_the_log(copied):
    log = read_log(b"case,activity,lifecycle\n1,a,start\n1,a,complete")
    twin = copied(log)
    assert twin.notices == log.notices
    assert Option("lifecycle", "all") in [o for notice in twin.notices for o in options_in(notice)]


@pytest.mark.parametrize("copied", COPIES)
def test_an_error_keeps_its_option_behind_the_files_name(copied):
    with pytest.raises(Ambiguous) as raised:
        read_model(TWO_NETS, name="two.pnml")
    error = copied(raised.value)
    assert str(error).startswith("two.pnml: ") and str(error).endswith(" with --pool.")
    assert (error.option, error.choices) == ("pool", ("a", "b"))
    assert options_in(error.message) == (Option("pool", asked=True),)
