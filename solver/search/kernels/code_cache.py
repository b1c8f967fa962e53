"""Chooses the folder in which the kernels' machine code is cached."""

import hashlib
import os
import shutil
from pathlib import Path

import numba
from llvmlite import binding
from numba.core.caching import UserProvidedCacheLocator

HERE = Path(__file__).parent


def source_hash(folder: Path) -> str:
    """Return a hash of all the Python files under a folder, and of numba's version."""
    source = b"".join(path.read_bytes() for path in sorted(folder.rglob("*.py")))
    return hashlib.sha256(source + numba.__version__.encode()).hexdigest()[:16]


def _find_cache_folder() -> Path | None:
    """Return a writable folder that is named after the kernels' source and the processor, or None.

    numba does not rebuild a cached caller when a function in another file changes, so any change to
    a kernel has to start a new cache. Outdated caches in this package's `__pycache__` are deleted.
    """
    name = f"kernels-{source_hash(HERE)}"
    in_tree = HERE / "__pycache__"
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for base in (os.environ.get("NUMBA_CACHE_DIR") or in_tree, Path(user, "antplan")):
        folder = Path(base, name, binding.get_host_cpu_name())
        if _is_writable(folder):
            for old in in_tree.glob("kernels-*"):
                if old.name != name:
                    shutil.rmtree(old, ignore_errors=True)
            return folder
    return None


def _is_writable(folder: Path) -> bool:
    """Create the folder if need be, and return whether a file can be written into it."""
    # `tempfile` is not used: on Windows it takes a refusal for a name clash, and tries for hours.
    probe = folder / f"probe-{os.urandom(6).hex()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


FOLDER = _find_cache_folder()


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """A cache locator for numba that still finds its files after antplan has been moved.

    numba's own locator names them after the whole path of the source.
    """

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name
