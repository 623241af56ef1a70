"""The installed library from another project, by way of the C example."""

import os
import shutil

import needs
import pytest
import soundfile
from devices.builds import build, run
from devices.clips import SENTENCES

from pron_embedded import Scorer

CLIP = SENTENCES["en"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, as a toolchain's sysroot is."""
    folder, host = tmp_path_factory.mktemp("install"), build("host")
    host.make("pron_shared")
    run("cmake", "--install", host.folder, "--prefix", folder / "first")
    shutil.copytree(needs.ROOT / "examples" / "c", folder / "project")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def example(prefix):
    project = prefix.parent / "project"
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=project)
    run("cmake", "--build", "build", cwd=project)
    return project / "build" / "score_wav", prefix / "share" / "pron" / "en.pron"


def assert_scores_like_python(output):
    expected = Scorer("en").score(CLIP.path, CLIP.text)
    scored = [(word.score, word.text) for word in expected.words] + [(expected.score, "overall")]
    assert [line.split()[:2] for line in output.splitlines()] == [
        [f"{score:.1f}", text] for score, text in scored
    ]


def test_find_package_links_the_static_library(example):
    assert_scores_like_python(run(*example, CLIP.path, CLIP.text))


def test_pkg_config_links_the_shared_library(prefix, tmp_path):
    [package] = prefix.rglob("pron.pc")
    flags = run(needs.program("pkg-config"), "--cflags", "--libs", package).split()
    program, pack = tmp_path / "score_wav", prefix / "share" / "pron" / "en.pron"
    run("gcc", *(prefix.parent / "project").glob("*.c"), *flags, "-o", program)
    assert "libpron.so.2" in run("readelf", "--dynamic", program)
    environment = os.environ | {"LD_LIBRARY_PATH": str(package.parent.parent)}
    assert_scores_like_python(run(program, pack, CLIP.path, CLIP.text, env=environment))


def test_the_example_names_what_is_wrong(example, tmp_path):
    program, pack = example
    soundfile.write(tmp_path / "slow.wav", CLIP.samples, 8000)
    soundfile.write(tmp_path / "deep.wav", CLIP.samples, 16000, "PCM_24")
    for arguments, cause in {
        (pack, tmp_path / "slow.wav", "hello"): "16000 Hz",
        (pack, tmp_path / "deep.wav", "hello"): "16-bit mono",
        (pack, tmp_path / "absent.wav", "hello"): "absent.wav: cannot read",
        (CLIP.path, CLIP.path, "hello"): "pack",
        (pack,): "usage",
    }.items():
        assert cause in run(program, *arguments, status=2)
