from contextlib import nullcontext
from dataclasses import replace
from unittest import mock

import clips
import needs
import numpy as np
import pytest

torch = needs.module("torch")

from pron_tools.core.features import extract  # noqa: E402
from pron_tools.learning.acoustic import loop, sounds, trainable  # noqa: E402
from pron_tools.learning.acoustic.augment import Augmenter  # noqa: E402
from pron_tools.learning.acoustic.batches import GAP_STEPS, BatchMaker  # noqa: E402
from pron_tools.learning.acoustic.clips import UNLABELLED, Clip, blank_steps  # noqa: E402
from pron_tools.learning.acoustic.losses import Loss  # noqa: E402
from pron_tools.learning.acoustic.model import AcousticNetwork, Shape, widened  # noqa: E402
from pron_tools.learning.acoustic.rooms import simulated_room, with_reverberation  # noqa: E402
from pron_tools.learning.acoustic.scenes import Scenes  # noqa: E402
from pron_tools.learning.acoustic.voices import in_another_voice  # noqa: E402
from pron_tools.pack.features import LOG_MEL, band_centres_hz  # noqa: E402
from pron_tools.pack.hmms import HmmSet, State  # noqa: E402
from pron_tools.reference.network import log_scores  # noqa: E402

BANDS = np.random.default_rng(0).normal(12, 3, (120, 40)).astype(np.float32)
HMMS = HmmSet(3, [[State(0)], [State(1)], [State(2)]])


def heard(network, features):
    """In full precision, though the CPU have bfloat16."""
    with mock.patch.object(trainable, "quick_precision", nullcontext):
        return next(network.log_posteriors([features]))


def small_network():
    torch.manual_seed(0)
    return AcousticNetwork(Shape(3, width=32, bottleneck=16))


@pytest.fixture(scope="module")
def scenes():
    return Scenes([clips.clip("thank-you")], 16000, seed=0, variety=4)


@pytest.fixture(scope="module")
def clip():
    """Label 1 is a low sound and label 2 a high one, which is drawn out as vowels are."""
    steps = blank_steps(90)
    steps["label"] = np.repeat([1, 2, 1, 2, 1, 2], 15)
    steps["is_vowel"] = steps["label"] == 2
    steps["starts_phone"][::15] = True
    hertz = np.pad(np.where(steps["label"] == 1, 500, 2500).repeat(320), 120, "edge")
    pcm = sounds.to_pcm(8000 * np.sin(2 * np.pi * np.cumsum(hertz) / 16000))
    return Clip([pcm], steps, np.array([[0, 30], [30, 90]]))


@pytest.fixture(scope="module")
def batches(clip, scenes):
    maker = BatchMaker([clip], scenes, LOG_MEL, 512)
    return lambda update: maker.make(np.random.default_rng(update))


def test_the_description_computes_what_torch_does_and_loads_back():
    network = small_network()
    network.feature_mean += 12
    expected = heard(network, BANDS[:-1])
    assert log_scores(network.describe(), BANDS[:-1]) == pytest.approx(expected, abs=1e-4)
    loaded = AcousticNetwork.from_description(network.describe())
    assert heard(loaded, BANDS[:-1]) == pytest.approx(expected, abs=1e-4)


def test_recordings_in_one_batch_do_not_hear_each_other():
    network = small_network()
    mask = torch.tensor(([0.0] * GAP_STEPS + [1.0] * 20) * 3)
    features = torch.tensor(np.concatenate([BANDS, BANDS])[: 2 * len(mask)])
    start = 2 * GAP_STEPS + 20
    packed = network(features, mask).log_softmax(1)[start : start + 20].detach().numpy()
    alone = heard(network, features[2 * start : 2 * start + 40].numpy())
    assert packed == pytest.approx(alone, abs=1e-4)


def test_gain_changes_nothing_away_from_the_edges():
    network, bands = small_network(), np.tile(BANDS, (2, 1))
    quiet, loud = (heard(network, bands + gain)[30:-16] for gain in (-5, 2))
    assert quiet == pytest.approx(loud, abs=1e-4)


def test_the_default_network_keeps_to_its_size_and_look_ahead():
    description = AcousticNetwork(Shape(79)).describe()
    first, *rest = description.layers
    assert 10 * (first.future - 1) + 20 * sum(layer.future for layer in rest) == 280
    assert 300_000 < description.parameter_count < 350_000


def test_fitting_the_inputs_scales_keeps_the_function():
    network = small_network()
    before = heard(network, BANDS)
    network.fit_scales(3 * BANDS)
    assert network.feature_std[0] > 1.5 * BANDS.std(axis=0).mean()
    assert heard(network, BANDS) == pytest.approx(before, abs=1e-4)


def test_widening_keeps_the_function():
    narrow = small_network().describe()
    wide = widened(narrow, 32, seed=0)
    assert wide.parameter_count > narrow.parameter_count
    assert log_scores(wide, BANDS) == pytest.approx(log_scores(narrow, BANDS), abs=1e-4)


def test_a_network_with_tones_loads_back_and_hears_pitch_but_not_gain():
    network = AcousticNetwork(Shape(3, width=32, bottleneck=16, cues=5, tones=5))
    described, inputs = network.describe(), np.tile(np.hstack([BANDS, BANDS[:, :5]]), (2, 1))
    assert AcousticNetwork.from_description(described).shape == network.shape
    plain, louder, higher = (
        log_scores(described, inputs + change)[30:-16]
        for change in (0, np.arange(45) < 40, np.arange(45) >= 40)
    )
    assert louder == pytest.approx(plain, abs=1e-4)
    assert higher != pytest.approx(plain, abs=1e-2)


@pytest.mark.parametrize("pitch_cues", [False, True])
def test_labels_follow_their_frames_through_augmentation(clip, scenes, pitch_cues):
    features = replace(LOG_MEL, pitch_cues=pitch_cues)
    batch = BatchMaker([clip], scenes, features, 2048).make(np.random.default_rng(1))
    labels = batch.steps["label"]
    assert np.all(labels[batch.mask == 0] == UNLABELLED)
    tilt = batch.features[::2, 4:14].max(axis=1) - batch.features[::2, 20:32].max(axis=1)
    assert np.mean((tilt > -2)[labels > 0] == (labels == 1)[labels > 0]) > 0.93


def test_a_room_has_the_echo_asked_for_and_no_delay():
    response = with_reverberation(simulated_room(np.random.default_rng(0), 16000), 16000, -3)
    direct, echo = np.split(response**2, [40])
    assert 10 * np.log10(echo.sum() / direct.sum()) == pytest.approx(-3, abs=0.01)
    assert np.abs(response).argmax() < 4
    assert echo[-400:].mean() < echo[:400].mean() / 100


def test_other_people_are_heard_in_the_pauses_and_stay_faint(scenes):
    random, speech = np.random.default_rng(0), clips.clip("hello").astype(np.float32)
    made = (scenes.around(random, speech, (0, 32000)) for _ in range(60))
    levels = [s.pcm[-32000:].std() / s.pcm[:-32000].std() for s in made if s.has_talker]
    assert levels and all(0.02 < level < 0.6 for level in levels)


def test_a_new_voice_keeps_the_timing_and_moves_the_pitch():
    pcm = clips.clip("ta-mingtian-qu-beijing")
    own = extract(pcm, LOG_MEL)
    new = extract(in_another_voice(np.random.default_rng(0), pcm, 16000), LOG_MEL)
    assert np.corrcoef(own.level_db_q8, new.level_db_q8)[0, 1] > 0.9
    before, after = (np.median(one.pitch_hz[one.pitch_hz > 0]) for one in (own, new))
    assert after > 1.3 * before


def test_warping_moves_a_tone_as_a_higher_tone_lies():
    augmenter = Augmenter(band_centres_hz(LOG_MEL))

    def bands(hertz):
        wave = 8000 * np.sin(2 * np.pi * hertz * np.arange(1600) / 16000)
        return extract(sounds.to_pcm(wave), LOG_MEL, pitch=False).features

    assert augmenter.warp(bands(2000), 1.25)[0].argmax() == bands(2500)[0].argmax()


@pytest.mark.parametrize("rate", [8000, 16000])
def test_channels_keep_the_length_and_the_timing(rate):
    random = np.random.default_rng(0)
    pcm = sounds.to_pcm(np.pad(random.normal(0, 3000, 2001), (4000, 0)))
    for _ in range(20):
        heard = sounds.through_line(random, pcm, rate)
        assert len(heard) == len(pcm)
        assert abs(np.argmax(np.abs(heard) > 500) - 4000) < 40


def test_interrupted_training_ends_as_uninterrupted_training_does(batches, tmp_path, monkeypatch):
    monkeypatch.setattr(loop, "_CHECKPOINT_UPDATES", 10)
    schedule, losses = loop.Schedule(40, first_rate=0.03, dropout=0.1), []
    loss_of = Loss(HMMS, rank_weight=0)

    def interrupted_once(logits, batch):
        loss = loss_of(logits, batch)
        losses.append(loss.item())
        if len(losses) == 25:
            raise KeyboardInterrupt
        return loss

    whole, resumed = small_network(), small_network()
    loop.train(whole, batches, loss_of, schedule, tmp_path / "whole.pt")
    with pytest.raises(KeyboardInterrupt):
        loop.train(small_network(), batches, interrupted_once, schedule, tmp_path / "parts.pt")
    loop.train(resumed, batches, interrupted_once, schedule, tmp_path / "parts.pt")
    assert len(losses) == 25 + 20
    assert np.mean(losses[-5:]) < losses[0] / 2
    assert np.array_equal(heard(resumed, BANDS), heard(whole, BANDS))


def test_a_share_of_the_first_weights_can_be_kept(batches, tmp_path):
    whole, blended = small_network(), small_network()
    for network, share in ((whole, 0), (blended, 0.25)):
        schedule = loop.Schedule(5, first_rate=0.3, kept_share=share)
        loop.train(network, batches, Loss(HMMS, rank_weight=0), schedule, tmp_path / f"{share}.pt")
    first, last = small_network().output.weight, whole.output.weight
    assert not torch.allclose(first, last, atol=0.01)
    assert torch.allclose(blended.output.weight, 0.25 * first + 0.75 * last, atol=1e-6)


def test_training_stops_and_goes_back_once_held_out_speakers_suffer(batches, tmp_path, monkeypatch):
    monkeypatch.setattr(loop, "_CHECKPOINT_UPDATES", 1)
    monkeypatch.setattr(loop, "worker_count", lambda: 0)
    network, loss_of, weights = small_network(), Loss(HMMS, rank_weight=0), []
    held_out, losses = batches(99), iter([3.0, 1.0, 2, 2, 2, 2, 0.5])

    def scripted(logits, batch):
        if batch is not held_out:
            return loss_of(logits, batch)
        weights.append(network.output.weight.detach().cpu().clone())
        return torch.tensor(float(next(losses)))

    loop.train(network, batches, scripted, loop.Schedule(30), tmp_path / "state.pt", [held_out])
    assert len(weights) == 6
    assert torch.equal(network.output.weight, weights[1])
    assert not torch.equal(weights[1], weights[-1])
