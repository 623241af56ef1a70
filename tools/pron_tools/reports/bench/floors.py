"""The least time that a stage could take on x86-64: its multiplications at the CPU's peak rate."""

import math
import time

from pron_tools.core import probe
from pron_tools.pack.container import Sections
from pron_tools.pack.features import FeatureSettings, decode_features
from pron_tools.pack.network import decode_network
from pron_tools.pack.transformer_section import decode_transformer

# Products in a cycle, from two vector multipliers.
_NETWORK_PEAKS = {"avx2": 32, "avx512-vnni": 128}
_TRANSFORMER_PEAKS = {"avx2": 64, "avx512-vnni": 128}  # 4-bit weights need no widening
_PEAK_16_BIT, _PEAK_32_BIT = 32, 8
_CHAIN_LENGTH, _CYCLES_A_MULTIPLY = 3_000_000, 3
# As in csrc/frontend/pitch.c and periods.c.
_PITCH_RATE, _FILTER_PERIODS, _CORRELATED_SECONDS, _LOWEST_HZ = 4000, 8, 0.02, 60
NOTE = (
    "A floor is the stage's multiplications alone, at the CPU's peak rate and measured clock. "
    "The stages without one mostly compare and branch."
)


def _clock_hz() -> float:
    def chain_seconds() -> float:
        started = time.perf_counter()
        probe.call("multiply_chain", _CHAIN_LENGTH)
        return time.perf_counter() - started

    return _CHAIN_LENGTH * _CYCLES_A_MULTIPLY / min(chain_seconds() for _ in range(20))


def _spectrum_products(settings: FeatureSettings) -> float:
    """In a frame: pre-emphasis and window, the FFT, and its unpacking, power and bands."""
    bits = math.ceil(math.log2(settings.window_samples))
    return 2 * settings.window_samples + (bits / 2 + 3) * (1 << bits)


def _network_cycles(pack: Sections, kernels: str) -> float:
    """In a frame."""
    if "XFMR" in pack:
        model = decode_transformer(pack)
        return model.parameter_count / model.frames_per_step / _TRANSFORMER_PEAKS[kernels]
    products, frames_a_step = 0.0, 1
    for layer in decode_network(pack).layers:
        frames_a_step *= layer.stride
        products += layer.weights.size / frames_a_step
    return products / _NETWORK_PEAKS[kernels]


def floor_seconds(pack: Sections, kernels: str) -> dict[str, float]:
    """For a second of audio, by stage. None are known for other CPUs, nor for a GMM."""
    if kernels not in _NETWORK_PEAKS or "GMMS" in pack:
        return {}
    settings, hertz = decode_features(pack), _clock_hz()
    frames = settings.sample_rate / settings.frame_samples
    correlating = frames * _CORRELATED_SECONDS * _PITCH_RATE**2 / _LOWEST_HZ
    cycles = {
        "features (FFT, bands)": frames * _spectrum_products(settings) / _PEAK_32_BIT,
        "pitch": (_FILTER_PERIODS * settings.sample_rate + correlating) / _PEAK_16_BIT,
        "network": frames * _network_cycles(pack, kernels),
    }
    return {stage: count / hertz for stage, count in cycles.items()}
