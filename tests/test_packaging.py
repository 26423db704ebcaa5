import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import exactdd

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")  # Building leaves files beside the source.
    shutil.copytree(ROOT / "exactdd", source / "exactdd", ignore=shutil.ignore_patterns("__pycache__", "*.so"))
    for name in ("pyproject.toml", "CMakeLists.txt", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", source], capture_output=True, check=True
    )
    return next((source / "dist").glob("*.whl"))


def test_the_wheel_has_every_file_of_the_package(wheel):
    files = (path for path in (ROOT / "exactdd").rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    wanted = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".so"}
    assert "exactdd/py.typed" in wanted
    assert wanted <= set(zipfile.ZipFile(wheel).namelist())


def test_the_citation_names_this_release():
    assert f"\nversion: {exactdd.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_verifies_from_another_folder(source, wheel, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    scripts = tmp_path / "env" / "bin"
    subprocess.run(
        [scripts / "pip", "install", "-q", wheel if source == "wheel" else f"git+{ROOT.as_uri()}"], check=True
    )
    subprocess.run([scripts / "exactdd", "verify"], cwd=tmp_path, check=True)
    assert "Every verdict is as expected" in (tmp_path / "exactdd-out" / "report.html").read_text()
