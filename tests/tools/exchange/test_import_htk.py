import needs
import numpy as np
import pytest

from pron_embedded import Scorer
from pron_embedded._core.packs import find_pack
from pron_tools.cli import main
from pron_tools.corpora.layouts import read_corpus
from pron_tools.exchange.htk.word_starts import compare_word_starts
from pron_tools.pack.container import read_pack
from pron_tools.pack.gmm import decode_gmms
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inventory import decode_inventory

CLIPS = needs.ROOT / "examples" / "clips"
MANDARIN_CONFIG = """TARGETKIND = MFCC_E_D_A_Z
TARGETRATE = 100000
WINDOWSIZE = 250000
ZMEANSOURCE = T
USEPOWER = T
NUMCHANS = 26
LOFREQ = 60
HIFREQ = 7600
"""


def import_english(output, *options):
    folder = needs.shared("reference/htk-model")
    files = [folder / "macros", folder / "hmmdefs", "--config", folder / "hcopy.conf"]
    return main(list(map(str, ["import-htk", *files, "--lang", "en", "-o", output, *options])))


def test_a_real_model_aligns_like_the_shipped_pack_and_tells_wrong_text(tmp_path):
    pack = tmp_path / "htk.pron"
    assert import_english(pack) == 0
    corpus = read_corpus(needs.shared("corpora/en-librispeech/eval"))[::40]
    agreement = compare_word_starts(pack, find_pack("en"), corpus)
    assert agreement.word_count > 100 and agreement.close_share > 0.92
    scorer, clip = Scorer(pack), CLIPS / "thank-you.wav"
    right = scorer.score(clip, "Thank you for your patience")
    assert right.score > 80 > scorer.score(clip, "Thank you for your umbrella").score
    assert right.words[-1].syllables[0].stress.heard == 1


def test_a_users_dictionary_replaces_the_built_in_one(tmp_path, capsys):
    pack, dictionary = tmp_path / "htk.pron", tmp_path / "dict"
    dictionary.write_text("SENT-END [] sil\nHULLO HH AH0 L OW1 sp\n")
    assert import_english(pack, "--lexicon", dictionary) == 0
    assert Scorer(pack).score(CLIPS / "hello.wav", "hullo").score > 60
    dictionary.write_text("LOCH L AA1 KH\n")
    assert import_english(pack, "--lexicon", dictionary) == 2
    assert "lacks phones that the dictionary uses: KH" in capsys.readouterr().err


def mandarin_mmf(spell):
    """The shipped Gaussian mixtures and right contexts, as HTK would have saved them."""
    sections = read_pack(find_pack("zh-gmm"))
    hmms, phones = (
        decode_hmms(sections),
        ["sil", *map(spell, decode_inventory(sections).phones[1:])],
    )
    lines = ["~o <VECSIZE> 39 <MFCC_E_D_A_Z>"]
    for emission, mixture in enumerate(decode_gmms(sections)[0]):
        lines.append(f'~s "s{emission}" <NUMMIXES> {len(mixture.weights)}')
        for number, (weight, *vectors) in enumerate(zip(*mixture, strict=True), 1):
            mean, variance = (" ".join(f"{value:e}" for value in vector) for vector in vectors)
            lines.append(f"<MIXTURE> {number} {weight:e} <MEAN> 39 {mean} <VARIANCE> 39 {variance}")
    named = dict(zip(phones, hmms.models, strict=False))
    named |= {
        f"{phones[c.phone]}+{phones[c.right]}": hmms.models[n] for c, n in hmms.contexts.items()
    }
    for name, model in named.items():
        stays = np.sqrt([0, *(state.stay for state in model)])
        matrix = np.diag([*stays, 0]) + np.diag(1 - stays, 1)
        lines.append(f'~h "{name}" <BEGINHMM> <NUMSTATES> {len(matrix)}')
        lines += [f'<STATE> {n} ~s "s{state.emission}"' for n, state in enumerate(model, 2)]
        lines.append(f"<TRANSP> {len(matrix)} {' '.join(map(str, matrix.ravel()))} <ENDHMM>")
    return "\n".join(lines)


@pytest.mark.parametrize("own_phones", [False, True])
def test_a_context_dependent_mandarin_model_hears_the_syllables(own_phones, tmp_path):
    def spell(phone):
        return f"_{phone}" if own_phones else phone

    models, config, pack = tmp_path / "hmmdefs", tmp_path / "conf", tmp_path / "out.pron"
    models.write_text(mandarin_mmf(spell))
    config.write_text(MANDARIN_CONFIG)
    command = ["import-htk", models, "--config", config, "--lang", "zh", "-o", pack]
    if own_phones:
        assert main(list(map(str, command))) == 2
        syllables = decode_inventory(read_pack(find_pack("zh-gmm"))).syllables
        entries = (f"{name} {' '.join(map(spell, parts))}\n" for name, parts in syllables.items())
        (tmp_path / "dict").write_text("".join(entries))
        command += ["--lexicon", tmp_path / "dict"]
    assert main(list(map(str, command))) == 0
    clip = CLIPS / "ta-mingtian-qu-beijing.wav"
    imported, shipped = (
        [
            syllable
            for word in Scorer(p).score(clip, "他明天去北京").words
            for syllable in word.syllables
        ]
        for p in (pack, "zh-gmm")
    )
    assert [s.start for s in imported] == pytest.approx([s.start for s in shipped], abs=0.06)
    assert np.median([syllable.rank for syllable in imported]) <= 3
    assert all(syllable.tone.heard for syllable in imported)
