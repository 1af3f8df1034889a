"""A test for free memory before NumPy is loaded.

NumPy's OpenBLAS reserves a buffer as it loads, and another at its first product. If it cannot, it ends the
process with status 1, and Python has no say.
"""

import mmap
import sys

FOR_HIGHS = 90 << 20
"""The bytes that NumPy and HiGHS map as they load, rounded down, for their wheels on x86-64 Linux."""
FOR_PICTURES = 192 << 20
"""The same for NumPy and Matplotlib, with the second buffer."""


def require_room(size: int) -> None:
    """Raise MemoryError if NumPy is still to be loaded, and so many bytes cannot be reserved."""
    if "numpy" in sys.modules:
        return
    try:
        mmap.mmap(-1, size, mmap.MAP_PRIVATE).close()
    except OSError:
        raise MemoryError("there is not enough memory to load NumPy") from None
