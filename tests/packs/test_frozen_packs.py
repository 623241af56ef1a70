"""Packs of each released format still open and score; damaged ones get their own error."""

import json
import re
import struct

import needs
import numpy as np
import pytest
from devices.builds import sanitized
from devices.cases import Case, score
from devices.clips import SENTENCES, small_pack, small_pack_path

from pron_embedded import PronError, Scorer
from pron_tools.pack.container import FORMAT, decode_pack, encode_pack

HEADER_SIZE = 24
VERSIONS = range(1, FORMAT + 1)


def errors(packs):
    cases = [Case(pack, np.zeros(0), ("a",)) for pack in packs]
    return [outcome.error for outcome in score(sanitized(), cases)]


def timed_items(items):
    for item in items:
        yield item
        yield from timed_items(item.get("syllables", item.get("phones", ())))


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("language", SENTENCES)
def test_a_frozen_pack_scores_as_it_did(language, version):
    """Within a little, so that a release can improve a method. A misread section is far off."""
    path, clip = small_pack_path(language, version), SENTENCES[language]
    expected = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    result = Scorer(path).score(clip.path, clip.text, measures=True).to_dict()
    assert result["status"] == expected["status"] == "ok"
    assert result["score"] == pytest.approx(expected["score"], abs=2)
    pairs = zip(timed_items(result["words"]), timed_items(expected["words"]), strict=True)
    for now, then in pairs:
        assert now["text"] == then["text"]
        assert (now["start"], now["end"]) == pytest.approx((then["start"], then["end"]), abs=0.021)
        assert now["score"] == pytest.approx(then["score"], abs=2)
    del expected["measures"]["gop_tokens"]
    for name, value in expected["measures"].items():
        near = None if value is None else pytest.approx(value, rel=0.05, abs=0.05)
        assert result["measures"][name] == near, name


def test_the_frozen_packs_hold_every_section_that_the_core_reads():
    source = "".join(path.read_text() for path in needs.ROOT.glob("csrc/*/*.c"))
    read = set(re.findall(r'pack, "([A-Z]{4})"', source))
    packs = [small_pack(language, version) for language in SENTENCES for version in VERSIONS]
    assert read - {"PART"} == {tag for pack in packs for tag in decode_pack(pack)} - {"FMT2"}


def test_a_truncated_pack_is_refused():
    pack = small_pack("en")
    sizes = [*range(1, 2 * HEADER_SIZE), *range(100, len(pack), 997), len(pack) - 1]
    assert set(errors([pack[:size] for size in sizes])) == {"PACK_TRUNCATED"}


def test_a_flipped_bit_is_refused_wherever_it_is():
    pack = small_pack("en")
    in_body = np.random.default_rng(0).integers(8 * HEADER_SIZE, 8 * len(pack), 100)
    bits = [*range(8 * HEADER_SIZE), *map(int, in_body), 8 * len(pack) - 1]
    whole = int.from_bytes(pack, "little")
    flipped = [(whole ^ 1 << bit).to_bytes(len(pack), "little") for bit in bits]
    for bit, damaged, error in zip(bits, flipped, errors(flipped), strict=True):
        if bit < 64:
            assert error == "NOT_A_PACK"
        elif bit < 96:
            # The checksum leaves out the format, and one that the core knows is read alike.
            is_known = struct.unpack_from("<I", damaged, 8)[0] in VERSIONS
            assert error == ("OK" if is_known else "PACK_VERSION")
        elif struct.unpack_from("<I", damaged, 12)[0] > len(pack):
            assert error == "PACK_TRUNCATED"
        else:
            assert error == "PACK_CHECKSUM"


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("language", SENTENCES)
def test_a_short_section_under_a_good_checksum_is_refused(language, version):
    sections = decode_pack(small_pack(language, version))
    sections.pop("FMT2", None)
    cut = [
        encode_pack(sections | {tag: part[: len(part) // 8 * 4]}) for tag, part in sections.items()
    ]
    assert dict(zip(sections, errors(cut), strict=True)) == dict.fromkeys(sections, "PACK_INVALID")


def test_an_unknown_section_and_erased_flash_after_the_pack_are_ignored():
    pack = small_pack("en")
    extended = encode_pack(decode_pack(pack) | {"NEXT": b"from a later release"})
    assert errors([extended, pack + b"\xff" * 100]) == ["OK", "OK"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda pack: pack[:-1], "truncated"),
        (lambda pack: pack[:-1] + bytes([pack[-1] ^ 1]), "checksum"),
        (lambda pack: pack[:8] + struct.pack("<I", FORMAT + 1) + pack[12:], "format"),
    ],
)
def test_python_names_the_damage(damage, cause, tmp_path):
    path = tmp_path / "a.pron"
    path.write_bytes(damage(small_pack("en")))
    with pytest.raises(PronError, match=f"a.pron: .*{cause}"):
        Scorer(path)
