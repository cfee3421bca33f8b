"""The figures in the paper's tables. `t/out` is a time-out, and `-` an empty cell."""

from patterngen.log import Log


def _rows(text: str) -> list[list[str]]:
    return [line.split() for line in text.strip().splitlines()]


def _by_name(text: str) -> dict[str, list[str]]:
    return {name: figures for name, *figures in _rows(text)}


# Cases and events; repetitive traces, patterns and weight; then partial orders, orders, patterns
# and weight under the global oracle, and again under the local one.
LOGS = _by_name("""
BPIC12         13087  262200  2279   8071  19851  4006 1794135 13439 15874 t/out t/out t/out t/out
BPIC13_cp       1487    6660   104    172    581     0       0     0     0   102   666   105   170
BPIC13_inc      7554   65533  1046   3052   9815     0       0     0     0 t/out t/out t/out t/out
BPIC14_f       41353  369485 10002  18038  20181     0       0     0     0 t/out t/out t/out t/out
BPIC15_1f        902   21656     0      0      0     0       0     0     0     0     0     0     0
BPIC15_2f        681   24678     1      1      1   229     623   298   347     0     0     0     0
BPIC15_3f       1369   43786     0      0      0   659    9095  1689  2982     0     0     0     0
BPIC15_4f        860   29403     1      1      1   161     504   397   675     0     0     0     0
BPIC15_5f        975   30030     0      0      0     0       0     0     0     0     0     0     0
BPIC17_f       21861  714198  2648  14228 109289  8767  638955 20947 48181 t/out t/out t/out t/out
RTFMP         150370  561470    12     12   3895   133    1008   175 24318    74   907   135  4584
SEPSIS          1050   15214   444    840    848   469     938   469   563 t/out t/out t/out t/out
BPIC18         43809 2514266 27279 149444 203286 t/out   t/out t/out t/out t/out t/out t/out t/out
BPIC19_1        1044    5898    76    101    476   131   17487   576  2662    46   131    46    87
BPIC19_2       15182  319233  2690  11655  14289 t/out   t/out t/out t/out t/out t/out t/out t/out
BPIC19_3      221010 1234708  1693   3094   7234    93     318   116   853 t/out t/out t/out t/out
BPIC19_4       14498   36084    67     82   1040    12      31    12    46    18   113    22    38
""")

# A row per net, in the order of `NINE_NETS`: anti-alignments; negative events; partial matching
# with the global and the local oracle; interleavings likewise; then the ranks of those six.
NINE_NETS = {
    "AA original": _rows("""
 0.30  0.57  1.00  1.00  1.00  1.00   7 6 1 1 1 1
 0.00  0.33  0.37  0.50  0.00  0.00   8 8 9 9 9 9
 0.81  1.00  1.00  1.00  1.00  1.00   1 1 1 1 1 1
 0.00  0.36  0.91  1.00  0.73  1.00   8 7 7 1 7 1
 0.44  0.57  1.00  1.00  1.00  1.00   3 5 1 1 1 1
 0.36  0.58  1.00  1.00  1.00  1.00   6 4 1 1 1 1
 0.68 t/out  1.00  1.00  1.00  1.00   2 - 1 1 1 1
 0.43  0.84  1.00  1.00  1.00  1.00   4 3 1 1 1 1
 0.38  1.00  0.68  0.75  0.37  0.50   5 1 8 8 8 8
"""),
    "AA concurrent": _rows("""
 0.44  0.74  0.71  0.71  0.13  0.13   3 3 5 5 5 5
 0.00  0.21  0.25  0.25  0.00  0.00   8 7 9 9 9 9
 0.89  1.00  1.00  1.00  1.00  1.00   1 1 1 1 1 1
 0.00  0.70  0.68  0.68  0.08  0.08   8 5 7 7 7 7
 0.42  0.76  0.79  0.79  0.25  0.25   4 2 3 3 3 3
 0.15 t/out  0.79  0.79  0.25  0.25   7 - 3 3 3 3
 0.63 t/out  0.71  0.71  0.13  0.13   2 - 5 5 5 5
 0.33  0.71  1.00  1.00  1.00  1.00   6 4 1 1 1 1
 0.42  0.41  0.59  0.59  0.04  0.04   5 6 8 8 8 8
"""),
}

# With the global oracle: repetitive; concurrent by partial and by interleavings matching;
# generalization likewise.
BREAKDOWN = _by_name("""
BPIC12/inductive     t/out t/out t/out t/out t/out
BPIC12/split         t/out t/out t/out t/out t/out
BPIC13_cp/inductive   0.17     -     -  0.17  0.17
BPIC13_cp/split       0.97     -     -  0.97  0.97
BPIC13_inc/inductive  0.49     -     -  0.49  0.49
BPIC13_inc/split      0.99     -     -  0.99  0.99
BPIC14_f/inductive    0.58     -     -  0.58  0.58
BPIC14_f/split        0.86     -     -  0.86  0.86
BPIC15_1f/inductive   1.00  1.00  1.00  1.00  1.00
BPIC15_1f/split       1.00  1.00  1.00  1.00  1.00
BPIC15_2f/inductive   1.00  0.69  0.61  0.69  0.61
BPIC15_2f/split       0.00  0.51  0.07  0.51  0.07
BPIC15_3f/inductive      -  0.92  0.83  0.92  0.83
BPIC15_3f/split          -  0.59  0.23  0.59  0.23
BPIC15_4f/inductive   1.00  1.00  0.99  1.00  0.99
BPIC15_4f/split       0.00  0.70  0.39  0.70  0.39
BPIC15_5f/inductive   1.00  1.00  1.00  1.00  1.00
BPIC15_5f/split       1.00  1.00  1.00  1.00  1.00
BPIC17_f/inductive    0.87  0.92  0.75  0.89  0.83
BPIC17_f/split        1.00  0.81  0.44  0.94  0.83
RTFMP/inductive       0.00  0.90  0.70  0.78  0.60
RTFMP/split           1.00  0.80  0.55  0.83  0.61
SEPSIS/inductive      1.00  1.00  1.00  1.00  1.00
SEPSIS/split          0.93  0.72  0.50  0.85  0.76
BPIC18/inductive     t/out t/out t/out t/out t/out
BPIC18/split         t/out t/out t/out t/out t/out
BPIC19_1/inductive    1.00  0.81  0.40  0.84  0.49
BPIC19_1/split        0.95  0.57  0.15  0.63  0.27
BPIC19_2/inductive   t/out t/out t/out t/out t/out
BPIC19_2/split       t/out t/out t/out t/out t/out
BPIC19_3/inductive       -     -     -     -     -
BPIC19_3/split        0.97  0.74  0.35  0.94  0.90
BPIC19_4/inductive    0.00  0.45  0.00  0.02  0.00
BPIC19_4/split        1.00  0.55  0.00  0.98  0.95
""")


def name_of(log: Log) -> str | None:
    """The paper's name for a public log, whatever its file is called."""
    counts = [str(log.cases), str(log.events)]
    return next((name for name, figures in LOGS.items() if figures[:2] == counts), None)
