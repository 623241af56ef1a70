"""Reading a text takes work in proportion to its length. The work is counted, not timed."""

import needs
import pytest
from devices.builds import build, run

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def counter(tmp_path_factory):
    host, program = build("host"), tmp_path_factory.mktemp("looks") / "count_looks"
    source = "-Icsrc", "-Icsrc/include", "tests/devices/count_looks.c"
    run(host.compiler, *source, host.library, "-Wl,--wrap=pron_classify", "-o", program)
    return program


@pytest.mark.parametrize("name", ["zh", "en"])
@pytest.mark.parametrize("piece", ["0-01-0", "-1", "1.", "1/2 ", "$5 "])
def test_ten_times_the_text_is_about_ten_times_the_work(counter, name, piece):
    pack = needs.ROOT / "firmware_models" / f"{name}.pron"
    short, long = (int(run(counter, pack, piece * times)) for times in (130, 1300))
    assert 0 < long < 11 * short
