"""Builds each ext/NAME.pyx as exactlp.kernels.NAME, and joins exactlp/checker.py from its parts.

The rest of the metadata is in pyproject.toml.
"""

import compileall
import hashlib
import os
import runpy
import sys
from pathlib import Path

import gmpy2
from Cython.Build import cythonize
from setuptools import Extension, setup

EXT = Path("ext")
GMPY2 = Path(gmpy2.__file__).parent  # Its wheels hold its own header and those of GMP.


def stamp(source: Path) -> str:
    """A C file with the digest of a kernel's sources, by which a cluster's machines compare their kernels."""
    digest = hashlib.sha256()
    for path in [source, *sorted(EXT.glob("*.h")), *sorted(EXT.glob("*.pxi"))]:
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    text = f'const char exactlp_stamp[] = "exactlp-kernel-sources:{digest.hexdigest()}";\n'
    target = Path("build", f"{source.stem}_stamp.c")
    target.parent.mkdir(exist_ok=True)
    if not target.exists() or target.read_text() != text:  # Writing it anew would rebuild the kernel.
        target.write_text(text)
    return str(target)


# No -march flag: vector paths carry their own target attributes and are chosen at run time.
KERNELS = [
    Extension(
        f"exactlp.kernels.{source.stem}",
        [str(source), stamp(source)],
        include_dirs=[str(EXT), str(GMPY2)],
        depends=sorted(str(header) for header in EXT.glob("*.h")),
        extra_compile_args=["-O3", "-g0"],
    )
    for source in sorted(EXT.glob("*.pyx"))
]

# Before setup() lists the package's files, so that every kind of build and install finds the checker there.
runpy.run_path("tools/join_checker.py", run_name="__main__")

if "editable_wheel" in sys.argv:  # As pip does for other installs; else some Pythons compile on every start.
    compileall.compile_dir("exactlp", quiet=1)

setup(
    ext_modules=cythonize(KERNELS, build_dir="build", include_path=[str(EXT)], language_level=3),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
