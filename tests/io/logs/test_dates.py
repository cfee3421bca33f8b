import random
from datetime import UTC, datetime, timedelta, timezone

import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.times.parsing import as_texts, iso_moments
from tests.io.logs.files import notices, read, table, traces

EPOCH = datetime(1970, 1, 1)
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."
SPANISH = "ene feb mar abr may jun jul ago sep oct nov dic"


def serial(moment):
    return f"{(moment - datetime(1899, 12, 30)) / timedelta(days=1):.6f}"


def month(names, moment):
    return names.split()[moment.month - 1]


STRFTIME = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%S.%fZ",
    "%Y%m%dT%H%M%S+0100",
    "%G-W%V-%uT%H:%M",
    "%Y-%jT%H:%M",
    "%Y/%m/%d %H:%M:%S.000",
    "%Y%m%d%H%M%S",
    "%Y-%m-%d %H:%M:%S UTC",
    "%Y-%m-%d %I:%M %p",
    "%Y-%m-%d-%H.%M.%S.%f",
    "%Y-%m-%dT%H:%M+01:00[Europe/Berlin]",
    "%Y. %m. %d. %H:%M",
    "%Y年%m月%d日 %H:%M",
    "%d.%m.%Y %H:%M",
    "%d.%m.%Y, %H.%M Uhr",
    "%d.%m.%y %H:%M:%S",
    "%d-%m-%Y %H:%M:%S,%f",
    "%d-%m-%Y:%H.%M",
    "%d/%m/%Y %Hh%M",
    "%d%m%Y %H%M",
    "%m/%d/%Y %I:%M:%S %p",
    "%m/%d/%y, %I:%M\u202f%p",
    "%y-%m-%d %H:%M",
    "%d-%b-%y %I.%M.%S.%f %p",
    "%d%b%Y:%H:%M:%S",
    "%d/%b/%Y:%H:%M:%S -0500",
    "%B %d, %Y at %I:%M%p",
    "%A, %d %B %Y %H:%M",
    "%a, %d %b %Y %H:%M:%S GMT",
    "%a %b %d %H:%M:%S CET %Y",
    "%a %b %d %Y %H:%M:%S GMT+0100 (Central European Standard Time)",
]
WRITERS = {
    form: lambda m, form=form: form.format(m) for form in (f"{{:{f}}}" for f in STRFTIME)
} | {
    "unpadded": lambda m: f"{m.month}/{m.day}/{m.year} {m.hour}:{m.minute:02}",
    "german": lambda m: f"{m.day}. {month(GERMAN, m)} {m:%Y %H:%M}",
    "french": lambda m: f"{m.day} {month(FRENCH, m)} {m:%Y à %H:%M}",
    "spanish": lambda m: f"{m.day} de {month(SPANISH, m)} de {m:%Y %I:%M} {'ap'[m.hour > 11]}. m.",
    "epoch": lambda m: str((m - EPOCH) // timedelta(seconds=1)),
    "epoch ns": lambda m: str((m - EPOCH) // timedelta(microseconds=1) * 1000),
    "grouped": lambda m: f"{(m - EPOCH) // timedelta(seconds=1):,}",
    "serial": serial,
    "serial, comma": lambda m: serial(m).replace(".", ","),
    "relative": lambda m: str((m - datetime(2024, 1, 1)) / timedelta(hours=7)),
}


def shuffled(write):
    """A case whose activities count up in time, with its rows in no order."""
    rng = random.Random(3)
    minutes = {*rng.sample(range(550_000), 60), *range(0, 1500, 50)}
    moments = [datetime(2023, 6, 20) + timedelta(minutes=m) for m in sorted(minutes)]
    rows = [f"1;{index};{write(moment)}" for index, moment in enumerate(moments)]
    rng.shuffle(rows)
    return rows, {" ".join(map(str, range(len(rows)))): 1}


def ordered(*times, **options):
    rows = [f"1;{'abcd'[index]};{time}" for index, time in enumerate(times)]
    (trace,) = traces(table(*rows, header="case;activity;time"), **options)
    return trace


@pytest.mark.parametrize("form", WRITERS)
def test_every_format_gives_the_order_of_time(form):
    rows, expected = shuffled(WRITERS[form])
    assert traces(table(*rows, header="case;activity;time")) == expected


@pytest.mark.parametrize(
    ("header", "write"),
    [
        ("Datum;Uhrzeit", "{0:%d.%m.%Y};{0:%H:%M}".format),
        ("Time;Date", "{0:%I:%M %p};{0:%m/%d/%Y}".format),
        ("Date;Time", "{0:%Y-%m-%d} 00:00:00;1899-12-30 {0:%H:%M:%S}".format),
        ("UDATE;UTIME", "{0:%Y%m%d};{0:%H%M%S}".format),
        ("ERDAT;ERZET", "{0:%d.%m.%Y};{0:%H:%M:%S}".format),
        ("Date;Time", lambda m: serial(m).replace(".", ";0.")),
        ("Date;Duration;Time", "{0:%Y-%m-%d};00:{0:%M}:00;{0:%H:%M}".format),
        ("Date;Start time;End time", "{0:%Y-%m-%d};00:00;{0:%H:%M}".format),
        ("Start date;Start time;End date;End time", "2020-01-01;9:00;{0:%Y-%m-%d;%H:%M}".format),
    ],
)
def test_separate_date_and_time_columns_are_joined(header, write):
    rows, expected = shuffled(write)
    assert traces(table(*rows, header=f"case;activity;{header}")) == expected


def test_iso_moments_agree_with_the_standard_library():
    rng = random.Random(5)
    moments = [
        datetime(1800, 1, 1, tzinfo=timezone(timedelta(minutes=15 * rng.randint(-48, 56))))
        + timedelta(microseconds=rng.randrange(400 * 365 * 86400 * 10**6))
        for _ in range(2000)
    ]
    expected = [
        (m - EPOCH.replace(tzinfo=UTC)) // timedelta(microseconds=1) * 1000 for m in moments
    ]
    assert iso_moments(as_texts(m.isoformat().encode() for m in moments)).tolist() == expected


@pytest.mark.parametrize(
    "times",
    [
        ("2024-10-27T02:10+01:00", "2024-10-27T02:50:00.5+02:00"),
        ("2024-10-27 02:10 CET", "2024-10-27 02:50 CEST"),
        ("2024-01-02", "20240101T23"),
        ("2024-01-01T24:00:00", "2024-01-01T23:59:59"),
        ("2024-01-01 10:00:00.5", "2024-01-01 10:00:00.25"),
        ("2024-01-01 10:00:00.000000002", "2024-01-01 10:00:00.000000001"),
        ("9999-12-31", "0001-01-01"),
        ("2567-01-01 10:00:01", "2567-01-01 10:00:00"),
        ("1/13/2024 12:05 PM", "1/13/2024 12:30 AM"),
        ("01.01.00", "31.12.99"),
        ("15.01.24", "15.12.23"),
        ("15.02.24", "15.03.23"),
        ("24-02-03", "24-01-05"),
        ("10", "9"),
        ("10:05", "9:30"),
    ],
)
def test_the_later_of_two(times):
    assert ordered(*times) == "b a"


@pytest.mark.parametrize("missing", ["", " ", "NULL", "NaT", "#N/A", "-", "0000-00-00 00:00:00"])
def test_an_event_with_no_time_stays_behind_the_row_above(missing):
    assert ordered("2024-01-03", missing, "2024-01-01") == "c a b"
    assert ordered(missing, "2024-01-03", "2024-01-01") == "a c b"


@pytest.mark.parametrize("missing", ["#NV", "#N/B", "#¡VALOR!", "#DIV/0!", "00.01.1900 00:00", "–"])
def test_what_excel_shows_for_no_date_is_a_missing_time(missing):
    text = table("1,b,14.01.2024 10:00", f"1,c,{missing}", "1,a,13.01.2024 10:00")
    assert traces(text) == {"a b c": 1}


@pytest.mark.parametrize(
    "times",
    [
        "31.1.2024 klo 9.05|31.1.2024 klo 10.05",
        "31.01.2024 г. 9:05|31.01.2024 г. 10:05",
        "31/1/2024 11:00 πμ|31/1/2024 1:00 μμ",
        "31/1/2024 11:00 π.μ.|31/1/2024 1:00 μ.μ.",
        "2024/1/31 午前 11:00|2024/1/31 午後 1:00",
        "2024년 1월 31일 오전 11:00|2024년 1월 31일 오후 1:00",
    ],
)
def test_the_words_that_other_locales_put_in_a_time(times):
    early, late = times.split("|")
    assert traces(table(f"1,b,{late}", f"1,a,{early}")) == {"a b": 1}


def test_day_and_month_are_asked_for_only_where_the_order_depends_on_them():
    times = ("01/02/2024", "02/01/2024")
    with pytest.raises(Ambiguous, match="--day-first") as caught:
        ordered(*times)
    assert caught.value.option == "day_first"
    assert ordered(*times, day_first=True) == "b a"
    assert ordered(*times, day_first=False) == "a b"
    assert "cannot be told apart" in notices(table("1,a,01/02/2024", "1,b,01/03/2024"))


def test_one_cell_far_below_or_in_the_start_column_settles_the_format(monkeypatch):
    monkeypatch.setattr("patterngen.io.logs.tables.formats.delimited._PIECE_BYTES", 1)
    rows = [f"{case},x,01/01/2024" for case in range(1, 30_000)]
    text = table("0,a,01/02/2024", "0,b,02/01/2024", *rows, "1,x,13/01/2024")
    assert traces(text)["b a"] == 1
    rows = ["1,a,01/13/2023,01/02/2024", "1,b,01/01/2024,02/01/2024"]
    assert traces(table(*rows, header="case,activity,start,end")) == {"a b": 1}


@pytest.mark.parametrize(
    "times",
    [
        ("13/01/2024", "01/14/2024"),
        ("2024-01-02", "45292"),
        ("2024-01-02", "2023-02-29"),
        ("2024-01-02", "2024-01-02 25:00"),
        ("2024-01-02", "########"),
        ("2024-01-02", "2024-01-0\0x"),
    ],
)
def test_a_cell_in_another_format_is_an_error_that_names_it(times):
    with pytest.raises(InputError, match=f'line 3: "{times[1][:8]}.*column "time"'):
        ordered(*times)


@pytest.mark.parametrize("time", ["15:13.1", "yesterday"])
def test_a_time_column_that_cannot_be_read_is_not_passed_over(time):
    with pytest.raises(InputError, match="not a time in a known format"):
        ordered(time, time)


def test_a_choice_that_the_column_contradicts_is_an_error():
    with pytest.raises(InputError, match="month first"):
        ordered("13/01/2024", day_first=False)


def test_ties_keep_the_order_of_the_rows_and_are_reported():
    text = table("1,z,2024-01-02", "2,y,2024-01-02", "1,b,2024-01-02", "1,m,2024-01-01")
    assert traces(text) == {"m z b": 1, "y": 1}
    assert "1 tie in 1 case" in notices(text)


def test_an_event_with_only_a_start_time_is_placed_by_it():
    rows = ["1,a,2024-01-01,2024-01-02", "1,c,2024-01-05,2024-01-06", "1,b,2024-01-03,"]
    assert read(table(*rows, header="case,activity,start,end")).variants[0].activities == tuple(
        "abc"
    )


@pytest.mark.parametrize(
    "times",
    [
        ("Feb 1, 2024 @ 09:30:00.000", "Jan 31, 2024 @ 17:05:10.250"),
        ("2024-02-01/09:30:00", "2024-01-31/17:05:10"),
        ("14/01/2024/09:30", "13/01/2024/17:05"),
        ("2024-07-01 09:30 Europe/London", "2024-07-01 10:15 Europe/Berlin"),
        ("2024-01-01T09:30[Europe/London]", "2024-01-01T10:15[Europe/Berlin]"),
        ("2024-07-01 09:00 America/New_York", "2024-07-01T12:45Z"),
        ("2024-01-01 09:00 America/New_York", "2024-01-01T13:45Z"),
        ("2024-07-01T13:15Z", "2024-07-01 09:00 America/New_York"),
        ("2024-10-27T02:10+01:00[Europe/Berlin]", "2024-10-27T02:50+02:00[Europe/Berlin]"),
    ],
)
def test_signs_before_the_clock_and_names_of_zones(times):
    assert ordered(*times) == "b a"


@pytest.mark.parametrize("piece", [1, 1 << 22])
@pytest.mark.parametrize(
    "times",
    [
        ("2024-02-01 09:30:00", "31.01.2024 17:05"),
        ("14.01.2024", "2024-01-02"),
        ("2024-02-01", "Jan 31, 2024"),
        ("02/13/2024", "31.01.2024"),
    ],
)
def test_two_formats_are_read_where_each_is_unambiguous(times, piece, monkeypatch):
    monkeypatch.setattr("patterngen.io.logs.tables.formats.delimited._PIECE_BYTES", piece)
    between = [f"{case};x;;{'-' * 1000}" for case in range(2, 300)]
    rows = [f"1;b;{times[0]};", *between, f"1;a;{times[1]};"]
    text = table(*rows, header="case;activity;time;note")
    assert traces(text)["a b"] == 1
    assert all(f'"{time}"' in notices(text).partition("several formats")[2] for time in times)


def test_an_ambiguous_date_among_others_is_settled_or_asked_about():
    assert ordered("2024-01-15", "01/02/2024", "13/03/2024") == "a b c"
    assert ordered("2024-01-15", "01/02/2024", day_first=False) == "b a"
    for other in ("2024-01-15", "13.01.2024"):
        with pytest.raises(Ambiguous, match=r'as in "01/02/2024".*--day-first'):
            ordered(other, "01/02/2024")
    with pytest.raises(InputError, match="line 4"):
        ordered("2024-01-15", "13/02/2024", "02/14/2024")


def test_any_other_format_can_be_given():
    rows = ["1,b,2024.5 day 10h", "1,c,", "1,a,2024.40 day 9h", "1,d,2023.5 day 11h"]
    text = table(*rows, header="case,activity,logged")
    assert traces(text, time_format="%Y.%j day %Hh") == {"d b c a": 1}
    assert ordered("24/31/01", "24/01/02", time_format="%y/%d/%m") == "a b"
    with pytest.raises(InputError, match="--time-format"):
        read(text, time="logged")
    with pytest.raises(InputError, match=r'line 3: "now".*does not fit the time format'):
        ordered("2024", "now", time_format="%Y")
    for form in ("dd.MM.yyyy", "%Q", "%d %d"):
        with pytest.raises(InputError, match="not a time format"):
            read(text, time_format=form)
