"""Making the bundle, from made-up wheels. tests/wine installs a real one."""

import pytest

from scenpick.errors import InputError
from scenpick.excel.xlsx.package import zipped
from scenpick.install import bundle, installer
from scenpick.install.bundle import make_bundle

PYTHON = {"python.exe": b"MZ PE\0\0\x64\x86", "python312._pth": b"", "LICENSE.txt": b"theirs"}


def write_wheel(folder, name, version, *requirements):
    lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    lines += [f"Requires-Dist: {one}" for one in requirements]
    parts = {"METADATA": "\n".join(lines).encode(), "WHEEL": b"Wheel-Version: 1.0\n"}
    content = zipped({f"{name}-{version}.dist-info/{part}": parts[part] for part in parts})
    (folder / f"{name}-{version}-py3-none-any.whl").write_bytes(content)


def test_requirements_are_followed_as_windows_would_follow_them(tmp_path, monkeypatch):
    pytest.importorskip("pip", reason="an embeddable Python has no pip")
    index, fetched = tmp_path / "index", tmp_path / "fetched"
    index.mkdir(), fetched.mkdir()
    write_wheel(index, "only_windows", "1", "shared<2", "tools; extra == 'parquet'")
    for version in "12":
        write_wheel(index, "shared", version)
    own = ("shared", "only_windows; sys_platform == 'win32'", "other; sys_platform != 'win32'")
    monkeypatch.setattr(
        bundle, "_write_own_wheel", lambda to: write_wheel(to, "scenpick", "1", *own)
    )
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", index.as_uri())
    names = [
        path.name.removesuffix("-py3-none-any.whl")
        for path in bundle.windows_wheels("3.12", fetched)
    ]
    assert names == ["only_windows-1", "scenpick-1", "shared-1"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"MZ", "is not a zip"),
        (zipped({"python.exe": b""}), "not an embeddable Python"),
        (zipped(PYTHON | {"python.exe": b"MZ PE\0\0\x4c\x01"}), "32 bits or for ARM"),
        (
            zipped({name.replace("312", "310"): part for name, part in PYTHON.items()}),
            "Python 3.10",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_kind_of_python_is_refused(tmp_path, content, words):
    (tmp_path / "python.zip").write_bytes(content)
    with pytest.raises(InputError, match=words):
        make_bundle(tmp_path / "python.zip", tmp_path / "bundle.zip")
    assert not (tmp_path / "bundle.zip").exists()


def test_the_python_given_is_never_overwritten(tmp_path):
    (tmp_path / "python.zip").write_bytes(zipped(PYTHON))
    with pytest.raises(InputError, match="is an input"):
        make_bundle(tmp_path / "python.zip", tmp_path / "python.zip", replace=True)


def test_the_installer_takes_only_a_folder_that_is_ours_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "local"))
    home = tmp_path / "scenpick"
    assert installer.home_for(None, "") == tmp_path / "local/Programs/scenpick"
    assert installer.home_for(str(tmp_path), "") == home
    with pytest.raises(installer.Stop, match="There is no folder"):
        installer.home_for(str(tmp_path / "absent"), "")
    (home / "python").mkdir(parents=True)
    with pytest.raises(installer.Stop, match="is not an installed scenpick"):
        installer.home_for(str(tmp_path), "")

    (home / "python/installer.py").touch()
    path = f"{tmp_path};;{home / 'bin'}"
    assert installer.home_for(None, path) == installer.home_for(str(tmp_path), path) == home
    with pytest.raises(installer.Stop, match="To move it"):
        installer.home_for(str(home), path)
