import csv
import io
import random

import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.logs.read import preview
from patterngen.io.logs.tables.formats import delimited
from tests.io.logs.files import notices, read, table, traces

CLEAN = table("1,b,2024-01-02", "2,c,2024-01-01", "1,a,2024-01-01")
HEADER, BODY = CLEAN.split("\n", 1)
MANY = [f"{case},some activity,2024-01-01" for case in range(10, 12_000)]


@pytest.mark.parametrize(
    "text",
    [
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ", "; ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",,\n", "\n\n", "\n,,\n")),
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")),
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        "sep=~\n" + CLEAN.replace(",", "~"),
        "Orders, March\nExported,2024-04-01,by Ann\n\n" + CLEAN,
        "Case, activity\n" + CLEAN,
        "# a; b; c; d\n" + CLEAN,
        CLEAN.replace(",b,", ', "b",'),
        CLEAN.replace(",b,", ',"b" ,'),
        CLEAN.replace("1,b,", "\xa01 ,b\0\0,"),
        CLEAN.replace("\n2", f"\n\ufeff{HEADER}\n2"),
        f"{HEADER}\n----,--------,---------\n{BODY}\n(3 rows affected)\n",
        CLEAN + "Total,3,\n",
        CLEAN.replace(HEADER, HEADER + ",note"),
        CLEAN.replace("02\n", "02,extra\n"),
        CLEAN.replace(HEADER, HEADER + ',"a\nnote"').replace("02\n", '02,"x\n9,z,2024-01-01\n"\n'),
    ],
    ids=lambda _: "",
)
def test_an_ordinary_file_reads_like_a_clean_one(text):
    assert traces(text) == {"a b": 1, "c": 1}


def test_ids_and_names_are_text():
    text = table("NA,None,", "007,NaN,", "7,1.0,", "7.0,1,", "null,true,")
    assert traces(text) == dict.fromkeys(["None", "NaN", "1.0", "1", "true"], 1)


def test_decimal_commas_do_not_make_the_comma_the_separator():
    text = table("1;a, b, c;1,5", "1;d, e, f;2,5", header="P;Q, R, S;T, U")
    assert preview(text.replace("Q, R, S", "Q").encode()).separator == ";"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Prüfen à côté – 5 €", "cp1252"),
        ("Rechnung prüfen", "cp850"),
        ("Bestätigung prüfen", "mac-roman"),
        ("Złożenie zamówienia", "cp1250"),
        ("Проверка заявки", "cp1251"),
        ("בדיקת בקשה", "cp1255"),
        ("注文を確認する", "cp932"),
        ("申請 承認", "cp932"),
        ("ログイン", "cp932"),
        ("提交 审批", "gbk"),
        ("创建订单 付款", "gbk"),
        ("提交 审批 关闭", "gbk"),
        ("提交 審批", "cp950"),
        ("신청 승인", "cp949"),
        ("Έναρξη πληρωμής", "cp1253"),
        ("طلب موافقة", "cp1256"),
        ("ОПЛАТА", "cp1251"),
        ("заявка создана", "cp1251"),
        ("อนุมัติคำขอ", "cp874"),
        ("Başvuru değerlendirme", "cp1254"),
        ("Greiðsla móttekin", "cp1252"),
        ("Größe ändern", "cp1252"),
        ("Créé l'été", "cp1252"),
    ],
)
def test_a_code_page_is_guessed_with_a_notice(name, encoding):
    content = table(f'1,"{name}",2024-01-01').encode(encoding)
    assert traces(content) == {name: 1}
    assert "--encoding" in notices(content)
    assert "--encoding" not in notices(content, encoding=encoding)


def test_the_first_accent_may_come_late():
    assert traces(table(*MANY, "1,prüfen,").encode("cp1252"))["prüfen"] == 1


@pytest.mark.parametrize("between", [[], MANY])
def test_a_file_in_two_encodings_is_refused(between):
    content = table("1,prüfen,", *between).encode() + "1,prüfen,\n2,prüfen,".encode("cp1252")
    with pytest.raises(Ambiguous, match=f"utf-8 at line {len(between) + 3:,}"):
        read(content)


def test_names_that_look_the_same_are_one_activity():
    text = table("1,caf\u00e9,", "1,cafe\u0301 ,")
    assert read(text).activities == ("caf\u00e9",)
    assert "Merged" in notices(text)


def test_rows_that_are_no_events_are_counted_in_a_notice():
    text = table("1,a,2024-01-01", ",b,2024-01-02", ",,", "2,,2024-01-03", ",c,")
    assert traces(text) == {"a": 1}
    assert "2 rows with no case id (the first is line 3)" in notices(text)
    assert "1 row with no activity (line 5)" in notices(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("1,2024-01-01,check, then pay", header="case,time,activity"), "line 2, has more"),
        (table("1,check, then pay,2024-01-01", "1,b,2024-01-02"), 'line 2: "then pay"'),
        (table('1,"a', "1,b", '1,"c', header="case,activity"), "quote on line 2"),
        (table("1,a", '1,"b', header="case,activity"), "quote on line 3"),
        (table('1,a"', '1,"b', header="case,activity"), "quote on line 3"),
        (table(*MANY, '1,"a,2024-01-01', "1,b,2024-01-01"), f"quote on line {len(MANY) + 2:,}"),
        (table(), "no events"),
        (table(",a,"), "no events.*no case id"),
        ("Just some prose.\n", "no table"),
    ],
    ids=lambda _: "",
)
def test_a_table_that_would_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_lines_are_counted_past_quoted_line_breaks(monkeypatch):
    monkeypatch.setattr(delimited, "_PIECE_BYTES", 1)
    rows = [f'{case},a,2024-01-01,"' + 'some ""long"" note\n' * 30 + '"' for case in range(1500)]
    text = table(*rows, "1,,2024-01-01,", header="case,activity,time,note")
    assert traces(text) == {"a": 1500}
    assert f"no activity (line {1500 * 31 + 2:,})" in notices(text)


@pytest.mark.parametrize("end", [9, 10, 12, 16])
def test_a_file_that_stops_within_its_last_time_gets_a_notice(end):
    last = "2024-01-31 10:00:00"
    assert "cut short" in notices(table("1,a,2024-01-31 09:00:00", f"1,b,{last[:end]}"))
    assert "cut short" not in notices(table("1,a,2024-01-31 09:00:00", f"1,b,{last}"))


def test_the_aborts_of_bupar_are_standard_transitions():
    rows = ["1,a,start", "1,a,abort_activity", "1,a,start", "1,a,complete", "1,b,abort_case"]
    assert traces(table(*rows, header="case_id,activity,lifecycle_id")) == {"a": 1}


@pytest.mark.parametrize("seed", range(6))
def test_what_the_csv_module_writes_reads_back_across_pieces(seed, monkeypatch):
    monkeypatch.setattr(delimited, "_PIECE_BYTES", 1)
    rng = random.Random(seed)
    names = ["a", "b,c", 'd "e"', "f;g", "é"] + ["h\ni"] * (seed % 2)
    cases = [tuple(rng.choices(names, k=rng.randint(1, 6))) for _ in range(2500)]
    rows = [(i, a, step, "x" * 50) for i, case in enumerate(cases) for step, a in enumerate(case)]
    rng.shuffle(rows)
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    writer = csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting)
    writer.writerows([("case", "activity", "time", "note"), *rows])
    found = [v.activities for v in read(text.getvalue()).variants for _ in range(v.count)]
    assert sorted(found) == sorted(cases)


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def saved_again(text, separator):
    """By a spreadsheet that expects another separator."""
    rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    width = max(map(len, rows))
    return written([row + [""] * (width - len(row)) for row in rows], delimiter=separator)


ROWS = [HEADER.split(","), [1, 'Pay "now"', "2024-01-02"], [1, "Check, twice", "2024-01-01"]]
NOTED = [[*row, note] for row, note in zip(ROWS, ["note", "x;y;z", ""], strict=True)]


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + written(ROWS),
        "sep=,\n" + written(ROWS, delimiter="\t"),
        written([[line] for line in written(ROWS).splitlines()]),
        written([[line] for line in written(ROWS, delimiter=";").splitlines()], quoting=1),
        saved_again(written(ROWS), ";"),
        saved_again(written(NOTED), ";"),
        saved_again(written(ROWS, delimiter=";"), ","),
        written(ROWS, lineterminator=";;\n"),
        written(ROWS, lineterminator=";\r\n", quoting=csv.QUOTE_ALL),
        written(ROWS, quotechar="'"),
        written(ROWS, quotechar="'", quoting=csv.QUOTE_ALL, delimiter=";"),
        written([ROWS[0], ["1", *ROWS[1]], ["2", *ROWS[2]]], quoting=csv.QUOTE_NONNUMERIC),
    ],
    ids=lambda _: "",
)
def test_other_ways_to_write_the_same_rows(text):
    assert [(v.activities, v.case_ids) for v in read(text).variants] == [
        (("Check, twice", 'Pay "now"'), ("1",))
    ]


def test_apostrophes_and_last_semicolons_in_values_stay():
    text = table(
        "1,2024-01-01,'a'", "1,2024-01-02,b;", "1,2024-01-03,c", header="case,time,activity"
    )
    assert traces(text) == {"'a' b; c": 1}
