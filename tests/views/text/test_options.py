import pytest

from patterngen import InputError, ReadOptions, read_log
from patterngen.messages import Message, Option
from patterngen.views.text.options import without_flags


def said(table, **options):
    try:
        return read_log(table.encode(), ReadOptions(**options), name="log.csv").notices
    except InputError as error:
        return (error.message,)


@pytest.mark.parametrize(
    ("table", "on_a_page"),
    [
        ("foo,bar\nk,a\nk,b", 'Choose among "foo", "bar".'),
        ("case,foo,bar\n1,a,x\n1,b,y", 'Choose among "case", "foo", "bar".'),
        ("case,activity\n1,a\n2,a\n3,b", "(the reading option “Case column”)."),
        ("case,activity,lifecycle\n1,a,start\n1,a,complete", "option “Keep all” keeps them."),
        ("case,activity,timestamp\n1,a,01/02/2024\n1,b,02/01/2024", "Choose which comes first."),
        ("case,activity,timestamp\n1,a,soon", "with the reading option “End time column”."),
        ("case,activity\n1,a,b", "set the reading option “Separator”."),
    ],
)
def test_no_flag_is_left_in_a_readers_message(table, on_a_page):
    sentences = said(table)
    shown = " ".join(map(without_flags, sentences))
    assert "--" in " ".join(sentences) and "--" not in shown and on_a_page in shown


def test_a_users_text_is_never_taken_for_a_flag():
    (error,) = said("case,activity,timestamp\n1,a,a --time b")
    assert error.endswith("choose another column with --time.")
    assert '"a --time b"' in without_flags(error) and without_flags(error).count("--") == 1
    assert without_flags("Left out: a --time b.") == "Left out: a --time b."


def test_settings_and_pools_have_their_own_words():
    assert (
        without_flags(Message("Raise ", Option("budget"), "."))
        == "Raise the setting “Seconds per model”."
    )
    assert without_flags(Message("Choose ", Option("pool", asked=True), ".")) == "Choose below."
