"""Fits the tone mixtures and the tone classifier to varied copies of the training tracks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from sklearn.mixture import GaussianMixture
from tqdm import tqdm

from pron_tools.core.tone import Cues, gather_cues
from pron_tools.learning.tones.voices import ToneExample, one_by_one, vary
from pron_tools.pack.mlp import Dense
from pron_tools.pack.tone import BASELINES, CLASSIFIER_INPUTS, LEGENDRE_TERMS, TONES, ToneMixtures
from pron_tools.parallel import in_batches
from pron_tools.reference.tone import joined

_EVEN_PULL = 0.02
_MIXTURE_SAMPLES = 8000
_JOINED_SHARE = 0.2


def varied_cues(
    examples: Sequence[ToneExample], copies: int, seed: int
) -> tuple[Cues, NDArray[Any]]:
    """The cues of `copies` varied recordings, and their tones counted from 0."""
    recordings = Counter(example.speaker for example in examples)
    shares = np.array([recordings[example.speaker] ** -0.4 for example in examples])
    short = defaultdict(list)
    for example in examples:
        if len(example.tones) <= 2:
            short[example.speaker].append(example)

    def make(number: int, chosen: Sequence[int]) -> Iterator[tuple[Cues, NDArray[Any]]]:
        random = np.random.default_rng([seed, number])
        for example in map(examples.__getitem__, chosen):
            if len(example.tones) <= 2 and random.random() < _JOINED_SHARE:
                own = short[example.speaker]
                others = [own[n] for n in random.integers(len(own), size=random.integers(1, 6))]
                example = one_by_one([example, *others], random)
            varied = vary(example, random)
            yield gather_cues(varied.syllables), varied.tones

    chosen = np.random.default_rng(seed).choice(len(examples), copies, p=shares / shares.sum())
    parts, tones = zip(*in_batches(make, chosen.tolist(), "tone voices", 1000), strict=True)
    labels = np.concatenate(tones) - 1
    cues = Cues(*(np.concatenate(column)[labels >= 0] for column in zip(*parts, strict=True)))
    return cues, labels[labels >= 0]


def fit_mixtures(cues: Cues, tones: NDArray[Any], gaussians: int, seed: int) -> ToneMixtures:
    """A tone with too few examples under one baseline borrows those under the others."""
    shape = (BASELINES, TONES, gaussians)
    mixtures = ToneMixtures(
        np.zeros(shape), np.zeros((*shape, LEGENDRE_TERMS)), np.ones((*shape, LEGENDRE_TERMS))
    )
    for baseline, tone in np.ndindex(BASELINES, TONES):
        terms = cues.legendre[(cues.baselines == baseline) & (tones == tone)]
        if len(terms) < 4 * gaussians:
            terms = cues.legendre[(cues.baselines >= 0) & (tones == tone)]
        fitted = GaussianMixture(
            gaussians, covariance_type="diag", reg_covar=0.03, tol=3e-3, random_state=seed
        ).fit(terms[:_MIXTURE_SAMPLES].astype(np.float64))
        mixtures.weights[baseline, tone] = fitted.weights_
        mixtures.means[baseline, tone] = fitted.means_
        mixtures.deviations[baseline, tone] = np.sqrt(fitted.covariances_)
    return mixtures


def fit_joining(
    cues: NDArray[Any], network: NDArray[Any], tones: NDArray[Any]
) -> tuple[float, float]:
    """The weights under which the true tones are likeliest, with each tone counting the same. Few
    voices stand behind them, so they are drawn toward trusting the two alike."""
    balance = 1 / np.bincount(tones, minlength=TONES)[tones]

    def loss(weights: NDArray[Any]) -> float:
        right = joined(cues, network, weights)[np.arange(len(tones)), tones]
        return float(-np.average(right, weights=balance) + _EVEN_PULL * np.diff(weights)[0] ** 2)

    own, heard = minimize(loss, [0.5, 0.5], bounds=[(0, 2)] * 2).x if len(tones) else (0.5, 0.5)
    return float(own), float(heard)


def fit_classifier(
    cues: Cues, tones: NDArray[Any], widths: Sequence[int], epochs: int, seed: int
) -> list[Dense]:
    import torch  # here, so that a pack with mixtures alone can be made without it

    torch.manual_seed(seed)
    sizes = [CLASSIFIER_INPUTS, *widths, TONES]
    linears = [torch.nn.Linear(*pair) for pair in zip(sizes, sizes[1:], strict=False)]
    model = torch.nn.Sequential()
    for linear in linears[:-1]:
        model.extend([linear, torch.nn.ReLU()])
    model.append(linears[-1])
    inputs, labels = torch.from_numpy(cues.inputs), torch.from_numpy(tones).long()
    # A learner may say any tone, so the commoner ones get no head start.
    balance = torch.bincount(labels, minlength=TONES).clamp(min=1) ** -1.0
    batches = max(1, len(labels) // 512)
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, total_steps=epochs * batches)
    for _ in tqdm(range(epochs), desc="tone classifier", unit=" epochs", disable=None):
        for batch in torch.randperm(len(labels)).tensor_split(batches):
            logits = model(inputs[batch] + 0.05 * torch.randn(len(batch), CLASSIFIER_INPUTS))
            loss = torch.nn.functional.cross_entropy(
                logits, labels[batch], balance, label_smoothing=0.01
            )
            optimiser.zero_grad()
            torch.autograd.backward(loss)
            optimiser.step()
            schedule.step()
    return [
        Dense(
            linear.weight.detach().numpy(),
            linear.bias.detach().numpy(),
            "linear" if linear is linears[-1] else "relu",
        )
        for linear in linears
    ]
