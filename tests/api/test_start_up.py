"""A plain bound loads none of the parts that only other calls need."""

import subprocess
import sys


def test_a_plain_bound_loads_only_what_it_needs():
    script = "import sys, exactlp; str(exactlp.bound('walk')); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    loaded = set(run.stdout.split())
    assert "exactlp.report.bound" in loaded
    unneeded = {"coq", "formulas", "papers", "games.analysis", "report.explain", "report.plots"}
    assert not loaded & {"matplotlib", *(f"exactlp.{part}" for part in unneeded)}
