"""Diagonal Gaussian mixtures (GMMS), one for each emission."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pron_embedded import PronError
from pron_tools.pack.container import SectionReader, Sections, array, words
from pron_tools.pack.features import FEATURE_SCALE, MAX_FEATURES
from pron_tools.pack.float_network import Floats

BLOCK = 8
MAX_FRAMES_PER_STEP = 8
# The core maps each feature to u within +-_LIMIT, and takes a dot product with u and u^2 / 128.
_LIMIT, _SQUARE_DIVISOR = 2047, 128
_GAIN_ONE = 2**12
_LEAST_SHIFT, _MOST_SHIFT = 2, 17


class Mixture(NamedTuple):
    weights: Floats  # (gaussians,)
    means: Floats  # (gaussians, features)
    variances: Floats


def _feature_ranges(means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """Each feature's centre in Q7, and a gain that puts all likely values within the limit."""
    centres = np.rint(means.mean(axis=0) * FEATURE_SCALE)
    spread = np.sqrt(variances.mean(axis=0) + means.var(axis=0))
    farthest = (np.abs(means - centres / FEATURE_SCALE) + 4 * np.sqrt(variances)).max(axis=0)
    reach = np.maximum(8 * spread, farthest) * FEATURE_SCALE
    return centres, np.ceil(_GAIN_ONE * _LIMIT / reach)


def _quadratics(means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """Integer weights of u and its square, and each Gaussian's shift from their sum to Q8 nats: the
    finest for which no weight and no sum can overflow."""
    terms = 256 * np.stack([means / variances, -0.5 * _SQUARE_DIVISOR / variances], axis=-1)
    largest_sum = (np.abs(terms) @ [_LIMIT, _LIMIT**2 / _SQUARE_DIVISOR + 1]).sum(axis=1)
    headroom = np.minimum(32767 / np.abs(terms).max(axis=(1, 2)), 0.99 * 2**31 / largest_sum)
    shifts = np.minimum(np.floor(np.log2(headroom)), _MOST_SHIFT)
    if shifts.min() < _LEAST_SHIFT:
        raise PronError("a Gaussian is far narrower than the rest: raise the variance floor")
    weights = np.rint(terms * 2 ** shifts[:, None, None])
    weights[..., 1] = np.minimum(weights[..., 1], -1)
    return weights, shifts


def _gaussians(weights: Floats, shifts: Floats) -> tuple[Floats, Floats]:
    """The means and variances, in u, that the rounded weights stand for."""
    variances = -128 * _SQUARE_DIVISOR * 2 ** shifts[:, None] / weights[..., 1]
    return -0.5 * _SQUARE_DIVISOR * weights[..., 0] / weights[..., 1], variances


def _log_scales(means: Floats, variances: Floats, units: Floats) -> Floats:
    """The log density at u = 0, where a feature's unit is `units` in u."""
    terms = np.log(2 * np.pi * variances / units**2) + means**2 / variances
    return np.asarray(-0.5 * terms.sum(axis=1))


def encode_gmms(mixtures: Sequence[Mixture], frames_per_step: int = 1) -> Sections:
    """The core scores the first frame of each step."""
    priors, means, variances = (
        np.concatenate(part).astype(np.float64) for part in zip(*mixtures, strict=True)
    )
    sizes = [len(mixture.weights) for mixture in mixtures]
    feature_count = means.shape[1]
    if not 1 <= frames_per_step <= MAX_FRAMES_PER_STEP:
        raise PronError(f"a step is 1 to {MAX_FRAMES_PER_STEP} frames, not {frames_per_step}")
    if feature_count > MAX_FEATURES or len(sizes) > 0xFFFF or min(sizes) == 0:
        raise PronError(f"a pack holds 65535 non-empty mixtures over {MAX_FEATURES} features")
    if not (np.all(np.abs(means) < 256) and np.all((variances > 1e-8) & (variances < 1e8))):
        raise PronError("a Gaussian's mean or variance is outside the range of the features")
    centres, gains = _feature_ranges(means, variances)
    units = gains * FEATURE_SCALE / _GAIN_ONE
    weights, shifts = _quadratics((means - centres / FEATURE_SCALE) * units, variances * units**2)
    constants = np.log(np.maximum(priors, 1e-30)) + _log_scales(*_gaussians(weights, shifts), units)
    weights = np.pad(weights, ((0, -len(weights) % BLOCK), (0, feature_count % 2), (0, 0)))
    return {
        "GMMS": words(feature_count, len(sizes), len(priors), frames_per_step)
        + array(centres, "<i2")
        + array(gains, "<i4")
        + array(sizes, "<u2")
        + array(16 * np.rint(256 * constants) + shifts - _LEAST_SHIFT, "<i4")
        + array(weights.reshape(-1, BLOCK, *weights.shape[1:]).swapaxes(1, 2).ravel(), "<i2")
    }


def decode_gmms(sections: Sections) -> tuple[list[Mixture], int]:
    """The mixtures as rounded, and the frames in a step."""
    reader = SectionReader(sections["GMMS"])
    feature_count, mixture_count, count, frames_per_step = reader.words(4)
    centres = reader.array("<i2", feature_count) / FEATURE_SCALE
    units = reader.array("<i4", feature_count) * (FEATURE_SCALE / _GAIN_ONE)
    ends = np.cumsum(reader.array("<u2", mixture_count), dtype=np.int64)[:-1]
    constants = reader.array("<i4", count)
    rows, columns = count + -count % BLOCK, feature_count + feature_count % 2
    blocks = reader.array("<i2", rows * columns * 2).reshape(-1, columns, BLOCK, 2)
    weights = blocks.swapaxes(1, 2).reshape(rows, columns, 2)[:count, :feature_count]
    means, variances = _gaussians(weights.astype(float), (constants & 15) + float(_LEAST_SHIFT))
    priors = np.exp((constants >> 4) / 256 - _log_scales(means, variances, units))
    parts = (
        np.split(part, ends) for part in (priors, means / units + centres, variances / units**2)
    )
    return [Mixture(*mixture) for mixture in zip(*parts, strict=True)], frames_per_step
