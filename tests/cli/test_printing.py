from patterngen.cli.printing import print_result
from tests.views.examples import LOOSE, ORDERLY, TIGHT, result_of


def test_the_table_the_verdict_and_the_findings_show_excess(capsys):
    print_result(result_of(ORDERLY, Loose=LOOSE, Tight=TIGHT))
    lines = capsys.readouterr().out.splitlines()
    header, _, loose, tight = (line.split()[-2:] for line in lines[3:7])
    assert header == ["Excess", "Overall"]
    assert (loose[0], tight) == ("0.3491", ["0.0000", "1.0000"])
    assert any(line.startswith("Tight is ahead overall, 1.00 against 0.83.") for line in lines)
    assert lines[-4] == "Largest excess of Loose: where it allows too much (3 of 3)"
    assert lines[-2].startswith("  2. The model allows b more than once.")
