from pathlib import Path

import needs
import pytest

from pron_embedded import PronError
from pron_tools.reports import phonics

PACK = needs.ROOT / "firmware_models" / "en.pron"


def test_letters_and_british_words_pass_as_themselves_and_seldom_as_others():
    (table,) = phonics.report(PACK, needs.path(Path("/usr/share/klettres")), 4)
    assert [row[1] for row in table.rows] == [4, 4, 4, 4]
    for _, _, good, _, as_another, _ in table.rows[-2:]:
        assert good >= 50 and as_another <= 10


def test_another_folder_is_refused(tmp_path):
    with pytest.raises(PronError, match="not KLettres' folder"):
        phonics.report(PACK, tmp_path, None)
