"""From recordings and their alignments to the clips that a network is trained on."""

import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic import topology
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP, Clip, blank_steps
from pron_tools.learning.acoustic.voices import in_another_voice
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.inventory import Inventory
from pron_tools.parallel import for_each
from pron_tools.recipe.recordings import Recording
from pron_tools.reference.alignment import Alignment

Pcm = NDArray[np.int16]
_SMALL_VOICE_STEPS = 20000
_SHORTEST_HELD_STEPS = 4
_OTHER_WARP = (0.9, 1.14)


def new_voices(recordings: Sequence[Recording], rate: int, seed: int) -> dict[tuple[str, str], Pcm]:
    """By voice and recording, for each corpus's `new_voices` share of its recordings."""

    def voice(one: Recording) -> Pcm | None:
        random = np.random.default_rng([seed, zlib.crc32(one.utterance.id.encode())])
        if random.random() >= one.corpus.new_voices:
            return None
        return in_another_voice(random, load_audio(one.utterance, rate), rate)

    made = zip(recordings, for_each(voice, recordings, "new voices"), strict=True)
    return {(one.voice, one.utterance.id): pcm for one, pcm in made if pcm is not None}


@dataclass(frozen=True)
class Material:
    recordings: Sequence[Recording]
    held_out_voices: frozenset[str]
    inventory: Inventory
    hmms: HmmSet  # plain
    features: FeatureSettings
    voices: Mapping[tuple[str, str], Pcm] = field(default_factory=dict)
    held_sounds: Sequence[int] = ()  # the phones that are also learnt said alone
    others: Sequence[Utterance] = ()  # in other languages, for a teacher to label
    other_share: float = 0

    def _is_vowel(self, phones: NDArray[Any]) -> NDArray[Any]:
        return np.isin(self.inventory.phones, list(self.inventory.vowels))[phones]

    def _steps(
        self,
        recording: Recording,
        alignment: Alignment,
        merged: Mapping[int, int],
        syllables: dict[tuple[int, ...], int],
    ) -> NDArray[Any]:
        steps = blank_steps(len(alignment.phones))
        steps["label"] = topology.emissions_under(self.hmms, alignment)
        steps["is_vowel"] = self._is_vowel(alignment.phones)
        steps["starts_phone"][alignment.segments["start"]] = True
        toned = -1
        columns = ["start", "end", "phone", "slot", "reading"]
        for start, end, phone, slot, reading in alignment.segments[columns].tolist():
            own = steps[start:end]
            if phone in merged:
                rivals = [state.emission for state in self.hmms.models[merged[phone]]]
                own["rival"] = np.take(rivals, alignment.states[start:end])
            if recording.tones and own["is_vowel"][0] and slot != toned:
                toned, own["tone"] = slot, recording.tones[slot][reading]
                sounds = recording.transcript[slot][reading]
                own["syllable"] = syllables.setdefault(sounds, len(syllables))
        steps[recording.doubted_steps(alignment)] = blank_steps(1)
        return steps

    def _own_clips(
        self, alignments: Sequence[Alignment | None], mergers: Mapping[str, Mapping[int, int]]
    ) -> list[tuple[str, Clip]]:
        """A voice's share grows much more slowly than its hours."""
        clips, syllables = [], dict[tuple[int, ...], int]()
        spoken: Counter[str] = Counter()
        for one, alignment in zip(self.recordings, alignments, strict=True):
            if not alignment:
                continue
            steps = self._steps(one, alignment, mergers.get(one.voice, {}), syllables)
            segments = alignment.segments
            firsts = np.flatnonzero(segments["position"] == 0)
            ends = segments["end"][np.roll(firsts, -1) - 1]
            words = np.column_stack([segments["start"][firsts], ends])
            voices = [load_audio(one.utterance, self.features.sample_rate)]
            if (voice := self.voices.get((one.voice, one.utterance.id))) is not None:
                voices.append(voice)
            is_held = np.isin(segments["phone"], self.held_sounds)
            is_held &= segments["end"] - segments["start"] >= _SHORTEST_HELD_STEPS
            held = np.column_stack([segments["start"], segments["end"]])[is_held]
            clip = Clip(voices, steps, words, one.corpus.weight, one.corpus.warp, held)
            clips.append((one.voice, clip))
            spoken[one.voice] += len(steps)
        shares = {voice: max(steps, _SMALL_VOICE_STEPS) ** -0.6 for voice, steps in spoken.items()}
        return [(voice, replace(clip, weight=clip.weight * shares[voice])) for voice, clip in clips]

    def _other_clip(self, utterance: Utterance) -> Clip:
        pcm = load_audio(utterance, self.features.sample_rate)
        steps = blank_steps(self.features.frame_count(len(pcm)) // FRAMES_PER_STEP)
        return Clip([pcm], steps, np.zeros((0, 2), int), warp=_OTHER_WARP)

    def clips(
        self, alignments: Sequence[Alignment | None], mergers: Mapping[str, Mapping[int, int]]
    ) -> tuple[list[Clip], list[Clip]]:
        """Those to train on, and those held out."""
        own = self._own_clips(alignments, mergers)
        clips = [clip for voice, clip in own if voice not in self.held_out_voices]
        others = [clip for clip in map(self._other_clip, self.others) if len(clip.steps)]
        weight = sum(clip.weight * len(clip.steps) for clip in clips)
        weight *= self.other_share / (1 - self.other_share)
        weight /= max(1, sum(len(clip.steps) for clip in others))
        clips += [replace(clip, weight=weight) for clip in others]
        return clips, [clip for voice, clip in own if voice in self.held_out_voices]
