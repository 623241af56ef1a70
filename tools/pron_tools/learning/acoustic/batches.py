"""Training batches: augmented pieces of recordings, laid end to end."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import soxr
from numpy.random import Generator
from numpy.typing import NDArray

from pron_tools.core.features import extract
from pron_tools.learning.acoustic.augment import Augmenter, Bands, at_places, varied_pitch_cues
from pron_tools.learning.acoustic.clips import (
    FRAMES_PER_STEP,
    SILENCE,
    UNLABELLED,
    Clip,
    blank_steps,
)
from pron_tools.learning.acoustic.excerpts import MAX_STEPS, Excerpt, draw_excerpt
from pron_tools.learning.acoustic.scenes import Scenes, Wave
from pron_tools.pack.features import FeatureSettings, band_centres_hz
from pron_tools.pack.tone import NEUTRAL_TONE

GAP_STEPS = 8  # as far as any one layer reaches
_NOBODY = 0.05
_NEW_VOICE = 0.4
_NEAR_SPEECH_STEPS = 10  # well within what the network sees


class Batch(NamedTuple):
    features: Bands
    mask: NDArray[np.float32]  # 0 in the gaps
    steps: NDArray[Any]
    posteriors: NDArray[np.float16] | None = None  # a teacher's: of the states, then any tones

    @property
    def heard_frames(self) -> Bands:
        return self.features[self.mask.repeat(FRAMES_PER_STEP) > 0]


class _Piece(NamedTuple):
    features: Bands
    steps: NDArray[Any]


def _retimed(steps: NDArray[Any], slowness: float, consonant_stretch: float) -> NDArray[Any]:
    """Where each new frame lies among the old. Consonants stretch less, as they do in slow speech:
    a long `b` would be a `p`."""
    powers = np.where(steps["is_vowel"], 1, consonant_stretch * (steps["label"] != SILENCE))
    lengths = (slowness**powers).repeat(FRAMES_PER_STEP)
    edges = np.concatenate([[0], np.cumsum(lengths)])
    count = max(1, int(edges[-1]) // FRAMES_PER_STEP) * FRAMES_PER_STEP
    places = np.interp(np.arange(count) + 0.5, edges, np.arange(len(edges))) - 0.5
    return np.asarray(places.clip(0, len(lengths) - 1))


class BatchMaker:
    def __init__(
        self,
        clips: Sequence[Clip],
        scenes: Scenes,
        features: FeatureSettings,
        step_count: int = 4096,
    ) -> None:
        self._clips, self._scenes, self._features = clips, scenes, features
        self._step_count = step_count
        self._bands = replace(features, pitch_cues=False)
        self._augmenter = Augmenter(band_centres_hz(features))
        self._step_samples = FRAMES_PER_STEP * features.frame_samples
        self._overhang = features.window_samples - features.frame_samples
        pieces = np.maximum(1, np.array([len(clip.steps) for clip in clips]) / MAX_STEPS)
        self._chances = np.cumsum(pieces * [clip.weight for clip in clips])

    def _said(self, random: Generator, span: Excerpt, speed: float) -> tuple[Wave, NDArray[Any]]:
        """The samples, played at `speed`, and which of the clip's steps each new step is."""
        size, rate = self._step_samples, self._features.sample_rate
        pcm = span.clip.voices[-1 if random.random() < _NEW_VOICE else 0]
        wave = pcm[span.start * size : span.end * size + self._overhang].astype(np.float32)
        if span.is_cut_out:
            rise, fall = np.minimum(random.integers(size // 4, [size, 3 * size]), len(wave) // 3)
            wave[:rise] *= np.linspace(0, 1, rise, dtype=np.float32)
            wave[-fall:] *= np.linspace(1, 0, fall, dtype=np.float32)
        if speed != 1:
            wave = soxr.resample(wave, rate * speed, rate, "QQ")
        count = max(1, int((span.end - span.start) / speed))
        whole = np.zeros(count * size + self._overhang, np.float32)
        whole[: len(wave)] = wave[: len(whole)]
        lag = self._overhang / 2 / size
        sources = span.start + ((np.arange(count) + 0.5 + lag) * speed - lag).astype(int)
        return whole, np.minimum(sources, span.end - 1)

    def _heard(
        self, random: Generator, pcm: NDArray[np.int16], places: NDArray[Any], warp: float
    ) -> Bands:
        frames = extract(pcm, self._bands, pitch=self._features.pitch_cues)
        bands = self._augmenter.warp(at_places(frames.features, places), warp)
        bands = self._augmenter.vary(random, bands)
        if not self._features.pitch_cues:
            return bands
        return np.hstack([bands, varied_pitch_cues(random, frames, places)])

    def _speech(self, random: Generator) -> _Piece:
        clip = self._clips[np.searchsorted(self._chances, random.random() * self._chances[-1])]
        span = draw_excerpt(random, clip, self._step_samples)
        clip = span.clip
        warp = np.exp(random.uniform(*np.log(clip.warp))) if random.random() < 0.8 else 1.0
        # Playing it faster moves the pitch along with the formants; warping the bands does not.
        speed = warp if random.random() < 0.5 else 1.0
        wave, sources = self._said(random, span, speed)
        is_padded = random.random(2) < (0.7 if len(sources) < 60 else 0.2)
        before, after = random.integers(1, 50 if random.random() < 0.15 else 20, 2) * is_padded
        padding = (before * self._step_samples, after * self._step_samples)
        scene = self._scenes.around(random, wave, padding)

        sources = np.concatenate([np.full(before, -1), sources, np.full(after, -1)])
        steps = np.where(sources < 0, blank_steps(1, SILENCE), clip.steps[sources])
        places = _retimed(steps, span.slowness * speed, span.consonant_stretch)
        kept = (places[::FRAMES_PER_STEP] / FRAMES_PER_STEP + 0.5).astype(int)
        steps = steps.take(kept, mode="clip")
        if span.is_cut_out:
            steps["tone"][steps["tone"] == NEUTRAL_TONE] = 0  # slowed, it is no longer light
        if scene.has_talker:
            # Far from the speaker's voice, a network that cannot see gain has nothing to go by.
            around = np.ones(2 * _NEAR_SPEECH_STEPS + 1)
            nearby = np.convolve(steps["label"] != SILENCE, around)[_NEAR_SPEECH_STEPS:]
            steps["label"][nearby[: len(steps)] == 0] = UNLABELLED
        return _Piece(self._heard(random, scene.pcm, places, warp / speed), steps)

    def _nobody(self, random: Generator) -> _Piece:
        count = int(random.integers(20, 80))
        pcm = self._scenes.without_speaker(random, count * self._step_samples + self._overhang)
        features = self._heard(random, pcm, np.arange(count * FRAMES_PER_STEP), 1)
        return _Piece(features, blank_steps(count, SILENCE))

    def make(self, random: Generator) -> Batch:
        total = self._step_count
        batch = Batch(
            np.zeros((total * FRAMES_PER_STEP, self._features.feature_count), np.float32),
            np.zeros(total, np.float32),
            blank_steps(total),
        )
        start = GAP_STEPS
        while start < total:
            piece = self._nobody(random) if random.random() < _NOBODY else self._speech(random)
            count = min(len(piece.steps), total - start)
            steps, frame_count = slice(start, start + count), count * FRAMES_PER_STEP
            batch.features[start * FRAMES_PER_STEP :][:frame_count] = piece.features[:frame_count]
            batch.mask[steps], batch.steps[steps] = 1, piece.steps[:count]
            start += count + GAP_STEPS
        return batch
