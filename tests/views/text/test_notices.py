import pytest

from patterngen import InputError, read_log
from patterngen.views.text.notices import without_flags


@pytest.mark.parametrize(
    "table",
    [
        "foo,bar\nk,a\nk,b",
        "case,foo,bar\n1,a,x\n1,b,y",
        "case,activity\n1,a\n2,a\n3,b",
        "case,activity,lifecycle\n1,a,start\n1,a,complete",
        "case,activity,timestamp\n1,a,01/02/2024\n1,b,02/01/2024",
    ],
)
def test_no_flag_is_left_in_a_readers_message(table):
    try:
        said = " ".join(read_log(table.encode(), name="log.csv").notices)
    except InputError as error:
        said = str(error)
    assert "--" in said and "--" not in without_flags(said)
