import pytest

from exactlp.sweeps import isa


@pytest.fixture(params=isa.NAMES)
def each_isa(request, monkeypatch):
    """Force each instruction set in turn, and give its number."""
    if request.param not in isa.available():
        pytest.skip(f"this machine lacks {request.param}")
    monkeypatch.setenv("EXACTLP_ISA", request.param)
    return isa.chosen()
