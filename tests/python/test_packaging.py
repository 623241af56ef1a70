"""The sdist, and wheels built from it, used away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile

import needs
import pytest

from pron_embedded import Scorer

BUILD_PRODUCTS = (
    "build",
    "build-*",
    "dist",
    "work",
    ".*",
    "*.egg-info",
    "*.so",
    "native.c",
    "__pycache__",
)


def build(kind, source, output, **environment):
    needs.module("build")
    command = [sys.executable, "-m", "build", kind, "--no-isolation", "--skip-dependency-check"]
    subprocess.run([*command, "-o", output, source], check=True, env=os.environ | environment)
    return next(output.iterdir())


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    shutil.copytree(needs.ROOT, folder / "clone", ignore=shutil.ignore_patterns(*BUILD_PRODUCTS))
    return build("--sdist", folder / "clone", folder / "dist")


def install(sdist, folder, **environment):
    with tarfile.open(sdist) as archive:
        archive.extractall(folder / "source", filter="data")
    source = next((folder / "source").iterdir())
    with zipfile.ZipFile(build("--wheel", source, folder / "dist", **environment)) as wheel:
        wheel.extractall(folder / "site")
    return source


def run_installed(folder, *arguments, cwd=None, **environment):
    """With -S, no .pth file can lead back to the checkout."""
    paths = [str(folder / "site"), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    return subprocess.run(
        [sys.executable, "-S", "-m", "pron_embedded", *arguments],
        cwd=cwd or folder,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(paths), **environment},
        capture_output=True,
        text=True,
    )


def test_the_wheel_scores_and_has_its_data(sdist, clips, tmp_path):
    source = install(sdist, tmp_path)
    score = ["score", clips / "ni-hao.wav", "你好", "--json"]
    expected = Scorer("zh").score(clips / "ni-hao.wav", "你好").to_dict()
    assert json.loads(run_installed(tmp_path, *score).stdout) == expected
    assert str(tmp_path / "site") in run_installed(tmp_path, "info", "en").stdout
    # In a checkout, the source folder comes first on the path and has no extension.
    assert json.loads(run_installed(tmp_path, *score, cwd=source).stdout) == expected

    for folder, installed in [
        ("firmware_models", "pron_embedded/packs"),
        ("pron_embedded/lessons", "pron_embedded/lessons"),
        ("pron_embedded/_kiosk/page", "pron_embedded/_kiosk/page"),
    ]:
        names = {path.name for path in (needs.ROOT / folder).iterdir() if path.is_file()}
        assert names and names <= set(os.listdir(tmp_path / "site" / installed))

    for package in (needs.ROOT / "pron_embedded", needs.ROOT / "tools" / "pron_tools"):
        for module in package.rglob("*.py"):
            assert (tmp_path / "site" / module.relative_to(package.parent)).exists()

    metadata = next((tmp_path / "site").glob("*.dist-info/METADATA")).read_text(encoding="utf-8")
    assert "License-Expression: Apache-2.0 AND BSD-2-Clause AND CC-BY-4.0 AND CC-BY-SA" in metadata
    notices = {path.name for path in (tmp_path / "site").glob("*.dist-info/licenses/**/*")}
    assert notices >= {"LICENSE", "NOTICE", *os.listdir(needs.ROOT / "LICENSES")}
    required = [line for line in metadata.splitlines() if line.startswith("Requires-Dist")]
    assert not [line for line in required if "torch" in line and "extra ==" not in line]


def test_it_installs_with_no_compiler(sdist, clips, tmp_path, shared_library):
    install(sdist, tmp_path, CC=str(tmp_path / "no-compiler"))
    assert not list((tmp_path / "site").rglob("*.so"))
    score = ["score", clips / "hello.wav", "hello", "--json"]
    done = run_installed(tmp_path, *score, PRON_LIBRARY=str(shared_library))
    assert json.loads(done.stdout) == Scorer("en").score(clips / "hello.wav", "hello").to_dict()
