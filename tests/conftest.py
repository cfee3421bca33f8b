import os

# Or small cases would run uncompiled, and the machine code would go untested.
os.environ.setdefault("PATTERNGEN_COMPILE", "first")
