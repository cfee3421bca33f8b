import re
import shutil
from functools import cache

import pytest

from patterngen import InputError
from patterngen.paper.evaluation import evaluation
from patterngen.paper.public_logs import log_files, public_log_tables
from patterngen.paper.tables import two_decimals
from patterngen.progress import no_progress
from patterngen.samples import SAMPLES
from tests.outside import DATA, ROOT, needs_data

PAGE = ROOT / "docs" / "paper.md"


@cache
def small_tables():
    return [part for part in evaluation(budget=300) if part.startswith("#")]


def rows(table):
    return [re.split(r" *\| *", line)[1:-1] for line in table.splitlines()[4:]]


def test_69_of_the_72_published_figures_come_out_and_the_others_are_round_robins():
    cells = [(row[0], cell) for t in small_tables()[::2] for row in rows(t) for cell in row[3:7]]
    assert len(cells) == 72
    assert [(net, cell) for net, cell in cells if "(" in cell] == [
        ("Round robin", "0.77 (0.68)"),
        ("Round robin", "0.60 (0.59)"),
        ("Round robin", "0.60 (0.59)"),
    ]


def test_all_72_published_ranks_come_out():
    cells = [cell for table in small_tables()[1::2] for row in rows(table) for cell in row[3:7]]
    assert len(cells) == 72
    assert all(map(str.isdigit, cells))


def test_the_docs_show_what_is_computed():
    page = PAGE.read_text(encoding="utf-8")
    assert [table for table in small_tables() if table not in page] == []


@needs_data
def test_a_public_log_is_known_under_any_name(tmp_path):
    shutil.copy(DATA / "logs" / "SEPSIS.xes.gz", tmp_path / "Sepsis Cases - Event Log.xes.gz")
    repetitive, overall, local, miners = map(
        rows, public_log_tables(log_files(tmp_path), 300, no_progress)
    )
    assert repetitive == [["SEPSIS", "1,050", "846", "500 (444)", "1,018 (840)", "1,028 (848)"]]
    assert overall == [["SEPSIS", "469", "938", "469", "563"]]
    assert local[0][2] == "3,047,001 (t/out)"
    page = [re.split(r" *\| *", line)[1:-1] for line in PAGE.read_text("utf-8").splitlines()]
    assert [row[1] for row in miners if row in page] == ["Split Miner 2018", "Inductive Miner"]


def test_other_files_are_named_and_left_out(tmp_path):
    (tmp_path / "logs").mkdir()
    shutil.copy(SAMPLES[1].log, tmp_path / "logs" / "other.xes.gz")
    (tmp_path / "logs" / "broken.xes").write_text("<log><trace>")
    broken, other = public_log_tables(log_files(tmp_path), 300, no_progress)
    assert broken.startswith("Left out: ") and "broken.xes" in broken
    assert other == "Left out: other.xes.gz is none of the paper's public logs.\n"


@pytest.mark.parametrize(("name", "message"), [("", "holds no XES file"), ("x", "is not a folder")])
def test_a_bad_folder_is_refused_before_anything_is_printed(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        next(evaluation(tmp_path / name))


def test_halves_round_up():
    assert [two_decimals(v) for v in (0.125, 0.12499999999999, 0.124, None)] == [
        "0.13",
        "0.13",
        "0.12",
        "-",
    ]
