"""Makes the two small packs of tests/packs, which with the older ones hold every kind of section.

Run `python tests/small_packs.py` once for a new format version, and keep the older files: later
releases must still open them. The acoustic models know only the example clips, and the rest is
seeded noise, so their scores say nothing about pronunciation.
"""

import json
from dataclasses import replace

import numpy as np
from devices.clips import CLIPS, SENTENCES, small_pack_path
from sklearn.neural_network import MLPClassifier
from tiny_transformer import with_transformer

from pron_embedded import Scorer
from pron_tools.core.features import extract
from pron_tools.learning.acoustic.quantize import quantize_network
from pron_tools.learning.mappers.fit import fit_mappers
from pron_tools.lexicon import english_lexicon, mandarin_lexicon, read_text
from pron_tools.lexicon.english import plain_words, read_cmudict
from pron_tools.lexicon.languages import english, mandarin
from pron_tools.lexicon.phones import PhoneCoder
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.rules import encode_rules
from pron_tools.lexicon.subset import subset_lexicon
from pron_tools.pack import inputs, measures, tone
from pron_tools.pack.container import FORMAT, encode_description, write_pack
from pron_tools.pack.contests import Contests, encode_contests
from pron_tools.pack.features import LOG_MEL, encode_features
from pron_tools.pack.float_network import Convolution, FloatNetwork
from pron_tools.pack.hmms import Context, HmmSet, State, encode_hmms
from pron_tools.pack.inventory import encode_inventory
from pron_tools.pack.judge import Classifier, Thresholds, encode_judge
from pron_tools.pack.mlp import Dense, encode_mlp
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.pack.stress import StressModel, encode_stress

MORE_TEXT = {
    "zh": "不一 银行 行走 哪儿 小老虎 長大，一天，他长大 1.5 打110",
    "en": "read café a it's, Room 305, May 5, the US, 5 km",
}

random = np.random.default_rng(0)


def perceptron(*widths, last="sigmoid"):
    kinds = [*["relu"] * (len(widths) - 2), last]
    return [
        Dense(random.normal(0, inputs**-0.5, (outputs, inputs)), random.random(outputs), kind)
        for inputs, outputs, kind in zip(widths, widths[1:], kinds, strict=False)
    ]


def native_statistics(phone_count):
    def histograms(*shape):
        return np.log(random.dirichlet(np.ones(measures.DURATION_BINS), shape))

    gaussian = measures.Gaussian(np.zeros(19), np.full(19, 5.0))
    return measures.encode_natives(
        measures.Natives(
            np.log(random.dirichlet(np.ones(phone_count))),
            random.uniform([-3, 1], [0, 2], (phone_count, 3, 2)),
            histograms(phone_count),
            histograms(),
            {(16, 3): histograms()},
            {(16, 3, 21, 25): histograms()},
            {(phone, measures.ANY_STRESS): gaussian for phone in range(1, phone_count, 2)},
        )
    )


def contests(inventory):
    rivals, weak_words = rivals_of(inventory)
    weights = random.normal([1, -2], 0.3, (len(rivals), 2))
    thresholds = [Thresholds(0.5, 1.5), Thresholds(1, 2), Thresholds(0, 1)]
    sounds, tones = (
        Classifier(perceptron(inputs.width(names), 4, 1, last="linear"), thresholds)
        for names in (inputs.SOUND_INPUTS, inputs.JUDGED_TONE_INPUTS)
    )
    sections = encode_contests(Contests(rivals, weights, weak_words), inventory)
    return sections | encode_judge(sounds._replace(extra_odds=weights[:, 0]), tones)


def common_sections(language, inventory, lexicon, settings):
    sections = encode_inventory(inventory) | lexicon(inventory)
    texts = [clip.text for clip in CLIPS.values() if clip.language == language]
    texts.append(MORE_TEXT[language])
    return (
        subset_lexicon(sections, enumerate(texts))[0]
        | encode_description({"name": f"small-{language}", "language": language})
        | encode_features(settings)
        | native_statistics(len(inventory.phones))
        | contests(inventory)
    )


def labelled_frames(language, sections, settings):
    """Each clip's features, with its phones spread evenly over the loud frames."""
    for clip in (clip for clip in CLIPS.values() if clip.language == language):
        frames = extract(clip.samples, settings)
        readings = [slot[0] for word in read_text(sections, clip.text) for slot in word.slots]
        phones = np.concatenate([syllable.phones for one in readings for syllable in one])
        loud = np.flatnonzero(frames.level_db_q8 > frames.level_db_q8.max() - 35 * 256)
        labels = np.zeros(len(frames.features), int)
        labels[loud] = phones[np.arange(len(loud)) * len(phones) // len(loud)]
        yield frames.features, labels


def phone_models(inventory, tone_count=0, **settings):
    count = len(inventory.phones)
    models = [[State(phone, 0.6)] * (1 + phone % 2) for phone in range(count)]
    contexts = {Context(1, right=2): count, Context(3, left=16, stress=0): 3}
    return encode_hmms(HmmSet(count + tone_count, [*models, [State(1)] * 3], contexts, **settings))


def mandarin_pack():
    # One syllable in ten, for speed, with those that the texts and the numbers need.
    needed = "ni hao ta ming tian qu bei jing bu yi yin hang xing zou na er xiao lao hu zhang da"
    needed += " ling liang san si wu liu qi ba jiu shi bai qian wan dian fen zhi fu"
    kept = {*sorted(mandarin.INVENTORY.syllables)[::10], *needed.split()}
    syllables = {name: mandarin.INVENTORY.syllables[name] for name in sorted(kept)}
    inventory = replace(mandarin.INVENTORY, syllables=syllables)
    settings = replace(LOG_MEL, pitch_cues=True)
    sections = common_sections("zh", inventory, mandarin_lexicon, settings)
    shape = (tone.BASELINES, tone.TONES, 2, tone.LEGENDRE_TERMS)
    tones = tone.ToneModel(
        tone.ToneMixtures(np.full(shape[:3], 0.5), random.normal(0, 2, shape), np.full(shape, 3.0)),
        perceptron(tone.CLASSIFIER_INPUTS, 4, tone.TONES, last="linear"),
        gmm_weight=0.5,
        joining=[(0.6, 0.4), (0.3, 0.7)],
    )
    return (
        sections
        | small_network("zh", sections, settings, len(inventory.phones), tone.NEUTRAL_TONE)
        | phone_models(inventory, tone.NEUTRAL_TONE, crosses_words=True)
        | tone.encode_tones(tones)
        | encode_scoring(Scoring(coarse_costs=1))
    )


def small_network(language, sections, settings, phone_count, tone_count=0, width=20):
    clips, count = list(labelled_frames(language, sections, settings)), phone_count + tone_count
    features, labels = map(np.concatenate, zip(*clips, strict=True))
    mean, spread = features.mean(axis=0), features.std(axis=0)
    fitted = MLPClassifier([width], alpha=1, solver="lbfgs", max_iter=400, random_state=0)
    fitted.fit((features - mean) / spread, labels)
    last, bias = np.zeros((count, width, 1)), np.full(count, -4.0)
    last[phone_count:] = random.normal(0, 0.3, (tone_count, width, 1))
    last[fitted.classes_, :, 0], bias[fitted.classes_] = fitted.coefs_[1].T, fitted.intercepts_[1]
    first = fitted.coefs_[0].T[..., None] * [0.5, 0.5]
    layers = [
        Convolution(first, fitted.intercepts_[0], stride=2, relu=True),
        Convolution(random.normal(0, 0.1, (8, width, 3)), np.ones(8), dilation=2, past=2),
        Convolution(random.normal(0, 0.02, (width, 8, 1)), np.zeros(width), relu=True, residual=0),
        Convolution(last, bias),
    ]
    network = FloatNetwork(layers, mean, spread, random.random(count), tone_count)
    return quantize_network(network, [clip_features for clip_features, _ in clips])


def english_pack():
    inventory = english.INVENTORY
    count, coder = len(inventory.phones), PhoneCoder(inventory)
    sections = common_sections("en", inventory, english_lexicon, LOG_MEL)
    examples = sorted(plain_words(read_cmudict()).items())[::100]
    head = [(3 * count + 33, 4), (20, 4), (4, 1), (10, 3, 1), (13, 4)]
    stress = perceptron(84, 4, 3, last="linear"), perceptron(6, 1)
    values = random.normal(size=(100, len(measures.MEASURES)))
    ratings = np.clip(50 + 20 * values[:, :3].sum(axis=1), 0, 100)
    return (
        sections
        | encode_rules({word: coder.reading(phones) for word, phones in examples})
        | small_network("en", sections, LOG_MEL, count)
        | phone_models(inventory)
        | encode_stress(
            StressModel(*stress, random.random(count) < 0.2, -0.1, 0.3, random.random((count, 4)))
        )
        | {"HEAD": b"".join(encode_mlp(perceptron(*widths)) for widths in head)}
        | measures.encode_mappers(fit_mappers(values, ratings, ["one speaker"] * len(ratings)))
        | encode_scoring(Scoring(rank_limit=20))
    )


if __name__ == "__main__":
    packs = {"zh": mandarin_pack(), "en": with_transformer(english_pack(), "en")}
    for language, sections in packs.items():
        path, clip = small_pack_path(language, FORMAT), SENTENCES[language]
        write_pack(path, sections)
        result = Scorer(path).score(clip.path, clip.text, measures=True).to_dict()
        expected = json.dumps(result, ensure_ascii=False) + "\n"
        path.with_suffix(".json").write_text(expected, encoding="utf-8")
        print(path, {tag: len(content) for tag, content in sections.items()})
