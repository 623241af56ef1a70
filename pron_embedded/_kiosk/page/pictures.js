// The pitch curve over the expected tone's shape, and the stress pattern.

import { element, shape } from "./dom.js";

const WIDTH = 264;
const HEIGHT = 132;
// On the usual scale of five pitch levels, where 5 is the top of the speaker's voice.
const TONE_SHAPES = { 1: [5, 5], 2: [3, 3.2, 4, 5], 3: [2, 1.3, 1, 1.5, 3], 4: [5, 4.3, 2.6, 1] };
const SEMITONES_A_LEVEL = 2.5;
const BEAT_RADIUS = { 0: 6, 1: 18, 2: 12 };

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function figure(label, caption, parts) {
  const attributes = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label };
  return [shape("svg", attributes, ...parts), element("figcaption", {}, caption)];
}

const levelY = (level) => HEIGHT - 20 - ((level - 1) * (HEIGHT - 40)) / 4;

// A null level breaks the line.
function line(className, levels) {
  const steps = levels.map((level, index) => {
    if (level === null) return "";
    const x = 56 + (index * (WIDTH - 76)) / Math.max(levels.length - 1, 1);
    const y = Math.min(Math.max(levelY(level), 3), HEIGHT - 3);
    return `${index && levels[index - 1] !== null ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
  });
  return shape("path", { class: className, d: steps.join("") });
}

function voicedSemitones(pitch, start, end) {
  const frame = (time) => Math.max(0, Math.round((time - pitch.start) / pitch.step));
  const hz = pitch.hz.slice(frame(start), frame(end));
  const voiced = hz.slice(hz.findIndex(Boolean), hz.findLastIndex(Boolean) + 1);
  return voiced.map((value) => (value ? 12 * Math.log2(value) : null));
}

// The recording is placed so that, taken together, its syllables sit at their tones' heights.
function levelOffset(units, pitch) {
  const gaps = units.flatMap((unit) => {
    const expected = TONE_SHAPES[unit.tone?.heard ?? unit.tone?.expected];
    if (!expected || unit.start === null) return [];
    const heard = voicedSemitones(pitch, unit.start, unit.end).filter(Boolean);
    return heard.length ? [mean(expected) - mean(heard) / SEMITONES_A_LEVEL] : [];
  });
  return gaps.length ? gaps.sort((a, b) => a - b)[gaps.length >> 1] : null;
}

function pitchPicture(unit, units, pitch) {
  const expected = TONE_SHAPES[unit.tone?.expected];
  const semitones = unit.start === null ? [] : voicedSemitones(pitch, unit.start, unit.end);
  if (!expected && !semitones.length) return [];
  const offset = levelOffset(units, pitch) ?? 3 - mean(semitones.filter(Boolean)) / SEMITONES_A_LEVEL;
  const levels = semitones.map((value) => value && value / SEMITONES_A_LEVEL + offset);
  const rule = (y) => shape("line", { class: "grid", x1: 40, x2: WIDTH, y1: y, y2: y });
  const caption = expected ? `Your pitch (line) over tone ${unit.tone.expected} (band)` : "Your pitch";
  return figure("Pitch curve", caption, [
    ...[1, 2, 3, 4, 5].map(levelY).map(rule),
    shape("text", { x: 0, y: levelY(5) + 4 }, "high"),
    shape("text", { x: 0, y: levelY(1) + 4 }, "low"),
    ...(expected ? [line("shape", expected)] : []),
    line("curve", levels),
  ]);
}

function stressPicture(beats) {
  const step = (WIDTH - 68) / beats.length;
  const parts = beats.flatMap((beat, index) => {
    const x = 68 + step * (index + 0.5);
    const dot = (kind, cy) => {
      const r = Math.min(BEAT_RADIUS[beat[kind]] ?? 0, step / 2);
      return shape("circle", { class: `beat-${kind}`, cx: x, cy, r });
    };
    const label = shape("text", { x, y: 70, "text-anchor": "middle" }, beat.label);
    return [dot("expected", 28), label, dot("heard", 104)];
  });
  return figure("Stress pattern", "Stress: the larger, the stronger", [
    shape("text", { x: 0, y: 32 }, "expected"),
    shape("text", { x: 0, y: 108 }, beats.some((beat) => beat.heard !== null) ? "heard" : ""),
    ...parts,
  ]);
}

export function picture(unit, { units, result }) {
  if (unit.beats.length) return stressPicture(unit.beats);
  return unit.tone && result.pitch ? pitchPicture(unit, units, result.pitch) : [];
}
