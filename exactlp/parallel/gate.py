"""What a Dask worker runs before it may touch a task: is its exactlp the caller's?

A worker dies on a message that names a module which it lacks. So the caller sends the text of this file,
and the task as bytes, which are unpickled only past the gate. The top of this file may therefore import
only the standard library, and a refusal is made of built-in types.
"""

import pickle
from collections.abc import Mapping
from importlib import import_module

_MODULES_NAMED = 3  # Enough to recognise an edit, and short enough for one line.


def fault(run: str, version: str, expected: Mapping[str, str]) -> str | None:
    """What is wrong with this worker, as the rest of a sentence; or None if it has the caller's code."""
    try:
        import exactlp
    except Exception as error:
        return f"cannot import exactlp ({error})"
    own_version = getattr(exactlp, "__version__", None)
    if own_version is None:
        return "cannot import exactlp (it finds only a folder of that name)"
    if own_version != version:
        return f"has exactlp {own_version}, and this is {version}"
    try:
        from exactlp.parallel.fingerprint import running_code

        # The right files are not enough: FLINT, gmpy2 and the compiled kernels must load too.
        for module in ("exact", *(name for name in expected if name.startswith("kernels."))):
            import_module(f"exactlp.{module}")
        found = running_code(run)
    except Exception as error:
        return f"has a different or incomplete exactlp {version} ({error})"
    if found is None:
        return "has had its exactlp changed since it started"
    differing = sorted(name for name in {*found, *expected} if found.get(name) != expected.get(name))
    if not differing:
        return None
    names = ", ".join(differing[:_MODULES_NAMED])
    if len(differing) > _MODULES_NAMED:
        names += f" and {len(differing) - _MODULES_NAMED} more"
    return f"has a different exactlp {version}: its code differs in {names}"


def guarded(
    run: str, version: str, expected: Mapping[str, str], task: bytes
) -> tuple[str, str | None, object]:
    """The worker's address, its fault if any, and else the result of the pickled task."""
    from distributed import get_worker

    address = get_worker().address
    found = fault(run, version, expected)
    if found is not None:
        return address, found, None
    return address, None, pickle.loads(task)()
