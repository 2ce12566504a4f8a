"""Finding shipped data, and writing files so that a reader never meets half of one."""

import os
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from simgen.errors import InputError


def shipped(folder: str, name: str) -> Path:
    """A file of `templates/` or `turbsim_inputs/`, which lie beside the package in a checkout and inside it in a
    wheel.
    """
    package = Path(__file__).parent
    beside = (package.parent / "pyproject.toml").exists() and (package.parent / folder).is_dir()
    return (package.parent if beside else package) / folder / name


def check_writable(path: Path) -> None:
    """Make the file's folder. Long work calls this first, so as not to fail at its end."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    path.parent.mkdir(parents=True, exist_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary name that becomes `path` once the block has ended well."""
    check_writable(path)
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def check_file(path: Path, limit_mb: float) -> None:
    """Refuse what is absent, empty or past the size limit of its kind."""
    if not path.is_file():
        cause = "is a folder, not a file" if path.is_dir() else "does not exist"
        raise InputError(f"{path} {cause}. Check the path.")
    size = path.stat().st_size
    if size == 0:
        raise InputError(f"{path} is empty. Save or export it again.")
    if size > limit_mb * 1e6:
        raise InputError(f"{path} has {size / 1e6:,.1f} MB, past the limit of {limit_mb:,g} MB for such a file.")


def check_version(source: object, found: object, newest: int) -> None:
    """Refuse a stored format that this release can't know."""
    if not isinstance(found, int) or found < 1:
        raise InputError(f"{source} has no valid format version, so it is damaged or of another kind.")
    if found > newest:
        raise InputError(f"{source} has format {found}, and this release reads up to {newest}. Upgrade monopile-loads.")


def check_stated_version(path: Path, metadata: Mapping[bytes, bytes], newest: int) -> None:
    """As `check_version`, for the `format_version` in a Parquet file's metadata."""
    version = metadata.get(b"format_version", b"")
    check_version(path, int(version) if version.isdigit() else None, newest)
