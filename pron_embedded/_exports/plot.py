"""A picture of one result: the waveform, the pitch, and the scored segments."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from pron_embedded._audio.samples import FULL_SCALE, Pcm
from pron_embedded._core.atomic import atomic_path
from pron_embedded._core.errors import PronError
from pron_embedded._core.packs import HANZI
from pron_embedded._feedback.notation import is_mandarin
from pron_embedded._feedback.units import SIGNS, Unit, units
from pron_embedded._scoring.results import Result

_COLOURS = {
    "unscored": "#eceef3",
    "good": "#bfe5c9",
    "medium": "#fbe3a1",
    "bad": "#f6b8b2",
    "inserted": "#d5d9e8",
}
_HANZI_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Source Han Sans SC",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "PingFang SC",
    "Microsoft YaHei",
)
_FORMATS = (".png", ".svg", ".pdf")
_WAVEFORM_POINTS = 4000


def _hanzi_fonts() -> list[str]:
    from matplotlib import font_manager

    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in _HANZI_FONTS if name in installed][:1]


def _draw_waveform(axes: Any, pcm: Pcm, rate: int) -> None:
    if len(pcm):
        starts = np.arange(0, len(pcm), max(len(pcm) // _WAVEFORM_POINTS, 1))
        low, high = (end.reduceat(pcm, starts) / FULL_SCALE for end in (np.minimum, np.maximum))
        axes.fill_between(starts / rate, low, high, color="#33415c", linewidth=0.4, zorder=2)
    axes.set_ylabel("waveform")


def _draw_pitch(axes: Any, result: Result) -> None:
    if result.pitch is not None:
        hz = np.array(result.pitch.hz, float)
        times = result.pitch.start + result.pitch.step * np.arange(len(hz))
        axes.plot(times, np.where(hz > 0, hz, np.nan), color="#1f5fbf", linewidth=2)
    axes.set_ylabel("pitch (Hz)")


def _draw_segment(axes: Any, row: int, part: Any, verdict: str, text: str, size: int) -> None:
    length, colour = part.end - part.start, _COLOURS[verdict]
    axes.barh(row, length, 0.96, part.start, color=colour, edgecolor="white")
    axes.text(part.start + length / 2, row, text, ha="center", va="center", size=size)


def _caption(unit: Unit, with_hanzi: bool) -> str:
    names = [unit.label]
    if HANZI.search(unit.label):
        names = [unit.label, unit.expected] if with_hanzi else [unit.expected]
    score = "" if unit.score is None else f" {unit.score:.0f}"
    return f"{' '.join(names)}\n{SIGNS[unit.verdict]}{score}"


def _draw(result: Result, language: str, pcm: Pcm, rate: int, with_hanzi: bool) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(min(max(9, 4.5 * result.duration), 200), 5.5), layout="constrained")
    waveform, pitch, tiers = figure.subplots(3, sharex=True, height_ratios=[3, 3, 2.6])
    _draw_waveform(waveform, pcm, rate)
    _draw_pitch(pitch, result)
    found = units(result, language) if result.status == "ok" else []
    for unit in found:
        if unit.start is not None:
            _draw_segment(tiers, 1, unit, unit.verdict, _caption(unit, with_hanzi), 11)
            for axes in (waveform, pitch):
                colours = {"facecolor": _COLOURS[unit.verdict], "edgecolor": "white"}
                axes.axvspan(unit.start, unit.end, alpha=0.45, zorder=0, **colours)
    for sound in (sound for unit in found for sound in unit.sounds if sound.start is not None):
        _draw_segment(tiers, 0, sound, sound.verdict, f"{sound.label}\n{sound.score:.0f}", 8)
    tiers.set_yticks([0, 1], ["sounds", "syllables" if is_mandarin(language) else "words"])
    tiers.set(xlabel="seconds", xlim=(0, max(result.duration, 0.01)), ylim=(-0.5, 1.5))

    text = result.text or ""
    if HANZI.search(text) and not with_hanzi:
        text = " ".join(unit.expected for unit in found)
    verdict = result.grade if result.status == "ok" else result.status
    title = f"{' '.join(text.split())[:80]}   {int(result.score)} {verdict}"
    if omitted := [unit.expected or unit.label for unit in found if unit.verdict == "omitted"]:
        title += f"   omitted: {' '.join(omitted)[:40]}"
    waveform.set_title(title, loc="left", size=14)
    return figure


def check_name(path: Path) -> None:
    """Raises what writing would, for a caller to ask before a long job."""
    import matplotlib  # noqa: F401

    if path.suffix.lower() not in _FORMATS:
        raise PronError(f"cannot draw {path}: its name must end in {', '.join(_FORMATS)}")


def write(path: Path, result: Result, language: str, pcm: Pcm, rate: int) -> None:
    """Pinyin stands in for the hanzi where no font has them."""
    import matplotlib

    fonts = _hanzi_fonts()
    style: Any = {"font.family": ["DejaVu Sans", *fonts], "text.parse_math": False}
    with matplotlib.rc_context(style), warnings.catch_warnings(), atomic_path(path) as scratch:
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _draw(result, language, pcm, rate, bool(fonts)).savefig(scratch, dpi=110)
