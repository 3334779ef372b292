"""Pack the running library as a wheel, without a build tool or the network."""

import base64
import hashlib
import importlib.metadata
import io
import tomllib
import zipfile

from dspcourse import __version__
from dspcourse.publishing.handout import library_files
from dspcourse.syllabus.outline import material

NAME = f"dspcourse-{__version__}-py3-none-any.whl"
_INFO = f"dspcourse-{__version__}.dist-info"
_WHEEL = b"Wheel-Version: 1.0\nGenerator: dspcourse\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel() -> bytes:
    """The same library gives the same bytes. Of the course it holds only the outline."""
    contents = {f"dspcourse/{name}": data for name, data in sorted(library_files().items())}
    outline = "course/outline.toml"
    contents[f"dspcourse/material/{outline}"] = (material() / outline).read_bytes()
    contents[f"{_INFO}/METADATA"] = _metadata().encode()
    contents[f"{_INFO}/WHEEL"] = _WHEEL
    contents[f"{_INFO}/entry_points.txt"] = b"[console_scripts]\ndspcourse = dspcourse.cli:main\n"
    rows = [f"{name},sha256={_hash(data)},{len(data)}\n" for name, data in contents.items()]
    contents[f"{_INFO}/RECORD"] = "".join([*rows, f"{_INFO}/RECORD,,\n"]).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in contents.items():
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _hash(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def _metadata() -> str:
    if (path := material() / "pyproject.toml").is_file():  # newer than what pip noted of a clone
        project = tomllib.loads(path.read_text(encoding="utf-8"))["project"]
        python, needs = project["requires-python"], project["dependencies"]
    else:
        python = importlib.metadata.metadata("dspcourse")["Requires-Python"]
        needs = [n for n in importlib.metadata.requires("dspcourse") or [] if "extra ==" not in n]
    lines = ["Metadata-Version: 2.1", "Name: dspcourse", f"Version: {__version__}"]
    lines += [f"Requires-Python: {python}", *(f"Requires-Dist: {need}" for need in needs)]
    return "\n".join(lines) + "\n"
