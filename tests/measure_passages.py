"""Measures passages that are judged sentence by sentence, made of one speaker's recordings.

python tests/measure_passages.py PACK CORPUS [PASSAGES]
"""

import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from pron_embedded import Scorer
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus

RATE, BLOCK, SENTENCES, LONGEST_SECONDS = 16000, 160, 7, 10
ORDERS = {
    "a skip": [0, 1, 3, 4, 5, 6],
    "a repeat": [0, 1, 2, 2, 3, 4, 5, 6],
    "a jump on, and back": [0, 4, 5, 1, 2],
}


def spoken(scorer, utterance):
    """Its text and audio, cut to the speech with 0.1 s on each side; None if it will not do."""
    is_mandarin = scorer.info.syllable_count > 0
    text = utterance.text.replace(" ", "") if is_mandarin else utterance.text
    text = text.capitalize() if text.isupper() else text
    text, pcm = text.rstrip(".!?。！？"), load_audio(utterance, RATE)
    if len(pcm) > LONGEST_SECONDS * RATE or set(text) & set(".!?。！？"):
        return None
    result = scorer.score(pcm, text, sample_rate=RATE)
    if result.completeness != 100:
        return None
    start, end = result.words[0].start - 0.1, result.words[-1].end + 0.1
    return text + ("。" if is_mandarin else ". "), pcm[max(0, int(start * RATE)) : int(end * RATE)]


def passages(scorer, corpus, count):
    by_speaker = defaultdict(list)
    for utterance in read_corpus(corpus):
        by_speaker[utterance.speaker].append(utterance)
    speakers = sorted(name for name, own in by_speaker.items() if len(own) >= SENTENCES)
    random.Random(0).shuffle(speakers)
    for speaker in speakers:
        chosen = []
        for utterance in by_speaker[speaker]:
            if len(chosen) < SENTENCES and (one := spoken(scorer, utterance)):
                chosen.append(one)
        if len(chosen) == SENTENCES:
            yield chosen
            if not (count := count - 1):
                return


def read(scorer, text, parts):
    """Each sentence that was read, with the time at which it came."""
    passage, pcm, times = scorer.passage(text, sentence_seconds=10), np.concatenate(parts), []
    for start in range(0, len(pcm), BLOCK):
        passage.feed(pcm[start : start + BLOCK])
        times += [(start + BLOCK) / RATE] * (len(passage.sentences) - len(times))
    passage.finish()
    times += [len(pcm) / RATE] * (len(passage.sentences) - len(times))
    pairs = zip(passage.sentences, times, strict=True)
    return [(one, time) for one, time in pairs if one.result.status != "no_speech"]


def verdicts(words, offset=0):
    found = {}
    for word in (word for word in words if word.offset is not None):
        place = offset + word.offset
        found["words", place] = word.verdict
        for at, syllable in enumerate(word.syllables):
            if syllable.tone:
                found["tones", place, at] = syllable.tone.verdict
            for n, phone in enumerate(syllable.phones):
                found["phones", place, at, n] = phone.verdict
    return found


def main(pack, corpus, count=10):
    scorer, same, total, delays = Scorer(pack), Counter(), Counter(), []
    for chosen in passages(scorer, Path(corpus), int(count)):
        texts, parts = zip(*chosen, strict=True)
        text = "".join(texts)
        whole = scorer.score(np.concatenate(parts), text, sample_rate=RATE)
        came, own = read(scorer, text, parts), {}
        for sentence, time in came:
            own |= verdicts(sentence.result.words, sentence.offset)
            end = sentence.offset + len(sentence.result.text)
            later = (word.start for word in whole.words if (word.offset or 0) >= end and word.start)
            delays += [time - start for start in later][:1]
        for key, verdict in verdicts(whole.words).items():
            total[f"verdicts on {key[0]} as in the whole"] += 1
            same[f"verdicts on {key[0]} as in the whole"] += own.get(key) == verdict
        for name, order in {"a straight reading": list(range(SENTENCES)), **ORDERS}.items():
            came = read(scorer, text, [parts[at] for at in order]) if name in ORDERS else came
            found = [sentence.index for sentence, _ in came]
            total[f"followed through {name}"] += 1
            same[f"followed through {name}"] += found == order
            if found != order:
                print(f"{order} came as {found}: {text}", file=sys.stderr)
    for name in total:
        print(f"{name}: {same[name]} of {total[name]}, {same[name] / total[name]:.1%}")
    print(
        f"after the next one begins: median {np.median(delays):.2f} s, most {max(delays):.2f} s,"
        f" {np.mean(np.array(delays) <= 1.5):.1%} within 1.5 s"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
