"""The readers' messages for those who are not at a command line."""

import re

_OPTIONS = ("case", "activity", "classifier", "encoding", "separator", "sheet")
_FLAGS = {
    "--day-first or --month-first": "which comes first",
    "with --pool": "below",
    **{f"with --{name} among": "among" for name in ("case", "activity", "time", "start", "sheet")},
    "--lifecycle all": "the reading option “Keep all”",
    "--time": "the reading option “End time column”",
    **{f"--{name}": f"the reading option “{name.capitalize()}”" for name in _OPTIONS},
}
_FLAG = re.compile(rf"(?<=[ (])({'|'.join(_FLAGS)})(?=[ .,:)])")


def without_flags(message: str) -> str:
    """A message that names the dashboard's controls instead of the command line's flags."""
    return _FLAG.sub(lambda found: _FLAGS[found[0]], message)
