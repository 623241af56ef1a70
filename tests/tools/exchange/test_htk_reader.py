from dataclasses import replace
from pathlib import Path

import needs
import numpy as np
import pytest

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.core.features import extract
from pron_tools.exchange.htk.config import parse_config
from pron_tools.exchange.htk.convert import convert_models
from pron_tools.exchange.htk.mmf import parse_models, tied_models
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import Context
from pron_tools.pack.inventory import Inventory

SAMPLES = Path(__file__).parent / "htk"
MODELS = (SAMPLES / "models.mmf").read_text()
CONFIG = (SAMPLES / "hcopy.conf").read_text()
INVENTORY = Inventory(("sil", "aa", "b"), frozenset(["aa"]))
AA, B = 1, 2


def parsed(text=MODELS, encoding="utf-8"):
    return parse_models([(Path("mmf"), text.encode(encoding))])


def converted(text=MODELS, tied_list="", **options):
    return convert_models(tied_models(parsed(text).models, tied_list, "list"), INVENTORY, **options)


def first_mixture(result, context):
    return result.mixtures[result.hmms.find(context)[0].emission]


def test_macros_mixtures_and_tied_mixtures():
    result = converted()
    own = first_mixture(result, Context(B, right=AA))
    assert own.weights.tolist() == [0.25, 0.75]
    assert own.means.tolist() == [[1, 41], [5, 60]]
    assert own.variances.tolist() == [[1, 4], [3, 3]]
    pooled = first_mixture(result, Context(AA, stress=1))
    assert pooled.weights.tolist() == [0.2, 0.4, 0.4]
    assert pooled.means[:, 0].tolist() == [1, 2, 3]
    assert result.hmms.models[AA][0].stay == 0.75


def test_the_tee_model_and_silence_share_one_pause():
    result = converted()
    means = [result.mixtures[state.emission].means.tolist() for state in result.hmms.models[0]]
    assert means == [[[0, 30]], [[-3, 50]]]


def test_contexts_stress_and_the_tied_list():
    result = converted(tied_list=(SAMPLES / "tiedlist").read_text())
    assert first_mixture(result, Context(AA, B, B, 0)).means.tolist() == [[2, 42]]
    assert first_mixture(result, Context(AA, B, stress=0)).means.tolist() == [[2, 42]]
    assert len(first_mixture(result, Context(AA, B, B, 1)).weights) == 3
    assert len(first_mixture(result, Context(B)).weights) == 2  # it has no monophone
    assert not result.hmms.crosses_words
    assert converted(tied_list="sil-b+aa1 b+aa0").hmms.crosses_words


def test_case_counts_only_where_both_spellings_are_models():
    assert len(first_mixture(converted(MODELS.replace("aa1", "AA1")), Context(AA)).weights) == 3
    assert len(first_mixture(converted(tied_list="AA1 b+aa0"), Context(AA)).weights) == 3


def test_the_manual_gives_the_shipped_networks_features():
    manual = (needs.ROOT / "docs" / "importing.md").read_text(encoding="utf-8")
    (block,) = (part for part in manual.split("```") if part.startswith("\nTARGETKIND"))
    for name in ("en", "zh"):
        shipped = decode_features(read_pack(find_pack(name)))
        assert parse_config(block, "manual") == replace(shipped, pitch_cues=False)


def test_a_tee_phone_is_imported_with_a_note():
    result = converted(MODELS.replace(" 0 1 0\n", " 0 0.9 0.1\n"))
    assert any("tee" in note and "aa1" in note for note in result.notes)


def test_skips_are_refused_unless_dropped():
    text = MODELS.replace('"sil"', '"aa"')
    with pytest.raises(PronError, match="'aa' goes from state 2 to 4"):
        converted(text)
    assert len(converted(text, drop_skips=True).hmms.models[AA]) == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_line_ends_and_octal_names(encoding):
    text = MODELS.replace("\n", "\r\n").replace('"sp"', r'"\344\275\240"')
    assert parsed(text, encoding).models.keys() == parsed().models.keys() - {"sp"} | {"你"}


def test_a_lone_model_takes_the_name_of_its_file():
    macros, _, rest = MODELS.partition('~h "sil"')
    files = [(Path("macros"), macros.encode()), (Path("hmm/b"), rest.split("~h")[0].encode())]
    assert list(parse_models(files).models) == ["b"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<DIAGC>", "<FULLC>", r"line 1: .*full covariances \(<FULLC>\)"),
        ("<VARIANCE>", "<InvCovar>", "line 11: .*full covariances"),
        ("<STREAMINFO> 1 2", "<STREAMINFO> 2 1 1", "one stream"),
        ("<NULLD>", "<GAMMAD>", "duration models"),
        ("<NULLD>", '<INPUTXFORM> ~j "hlda"', "input transforms"),
        ("<MFCC_0>", "<DISCRETE>", "discrete models"),
        ('~v "floor" <V', '~v "other" <V', "line 4: ~v 'floor' is not defined"),
        ('~h "sp"', '~h "sil"', "defined twice"),
        ("2 -3 50", "3 -3 50 1", "line 3: the vector size is 3 here and 2 before"),
        ("2 -3 50", "2 -3", "expected 2 numbers, found 1"),
        ("2 -3 50", "2 -3 nan", "not finite"),
        ("2 2.0 9.0", "2 0 9.0", "variance is not positive"),
        ("0.75 0.25", "0.75 0.5", "add up to 1"),
        (' <State> 2 ~s "quiet"\n <TransP> 4', "<TransP> 4", "needs 2 <STATE>s"),
        ("<DIAGC>", ":\x0b\0\x01", "binary MMF"),
    ],
)
def test_faults_in_models_are_named(old, new, cause):
    assert old in MODELS
    with pytest.raises(PronError, match=cause):
        parsed(MODELS.replace(old, new))


def test_a_tied_list_must_name_defined_models():
    with pytest.raises(PronError, match="list, line 2: no model file defines 'k'"):
        converted(tied_list="sil\nb k")


def test_the_configuration_has_htks_defaults_and_the_models_qualifiers():
    settings = parse_config(CONFIG.replace("_0_K", "_E"), "conf", "MFCC_E_D_A_Z")
    assert (settings.window_ms, settings.band_count, settings.cepstrum_count) == (25.6, 20, 1)
    assert (settings.low_hz, settings.zero_mean_source, settings.power) == (0, False, True)
    assert settings.normalise_energy and settings.running_mean and not settings.c0
    assert settings.feature_count == 6
    assert parse_config(CONFIG + "SOURCERATE = 1250", "conf").sample_rate == 8000


@pytest.mark.parametrize(
    ("line", "kind", "cause"),
    [
        ("", "LPC_E", "no 'LPC'"),
        ("", "MFCC_0_D_A_T", "third differences"),
        ("", "MFCC_0_N", "needs _D"),
        ("", "MFCC_0_N_D", "only HTK models"),
        ("CEPSCALE = 0", "", "CEPSCALE is 0"),
        ("TARGETKIND = PLP_0\nLPCORDER = 30", "", "order of PLP is 30"),
        ("", "MFCC_E", "the model is for MFCC_E"),
        ("SIMPLEDIFFS = T", "", "no SIMPLEDIFFS"),
        ("WARPFREQ = 1.1", "", "no WARPFREQ"),
        ("VARSCALEFN = globalvar", "", "no VARSCALEFN"),
        ("NUMCHANS = many", "", "NUMCHANS must be a number"),
        ("NUMCHANS 26", "", "line 7 is not NAME = VALUE"),
    ],
)
def test_faults_in_the_configuration_are_named(line, kind, cause):
    with pytest.raises(PronError, match=f"conf: .*{cause}"):
        parse_config(CONFIG + line, "conf", kind)


def test_a_real_configuration_gives_hcopys_features():
    folder = needs.shared("reference/htk-features")
    settings = parse_config((folder / "hcopy.conf").read_text(), "hcopy.conf")
    ours = extract(np.fromfile(folder / "speech.raw", np.int16), settings, pitch=False).features
    theirs = np.fromfile(folder / "speech.htk", ">f4", offset=12).reshape(ours.shape)
    assert np.abs(ours - theirs).mean() < 0.02
