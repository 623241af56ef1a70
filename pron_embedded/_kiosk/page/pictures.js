// The pitch curve over the expected tone's shape, and the stress pattern.

import { element, shape } from "./dom.js";
import { t } from "./strings.js";

const WIDTH = 264;
const HEIGHT = 104;
const BEAT_RADIUS = { 0: 6, 1: 18, 2: 12 };

// On the usual scale of five pitch levels, where 5 is the top of the speaker's voice.
const levelY = (level) => HEIGHT - 14 - ((level - 1) * (HEIGHT - 28)) / 4;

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

function pitchPicture({ band, levels, tone }) {
  if (!levels.length) return [];
  const rule = (y) => shape("line", { class: "grid", x1: 40, x2: WIDTH, y1: y, y2: y });
  const caption = band ? t("page.pitch_over", { tone: t(`tone_names.${tone.expected}`) }) : t("page.pitch");
  return [
    caption,
    ...[1, 2, 3, 4, 5].map(levelY).map(rule),
    shape("text", { x: 0, y: levelY(5) + 4 }, t("page.high")),
    shape("text", { x: 0, y: levelY(1) + 4 }, t("page.low")),
    ...(band ? [line("shape", band)] : []),
    line("curve", levels),
  ];
}

function stressPicture(beats) {
  const step = (WIDTH - 68) / beats.length;
  const isFaulted = beats.some((beat) => beat.heard !== null);
  const top = isFaulted ? 20 : 40;
  const parts = beats.flatMap((beat, index) => {
    const x = 68 + step * (index + 0.5);
    const dot = (kind, cy) => {
      const r = Math.min(BEAT_RADIUS[beat[kind]] ?? 0, step / 2);
      return shape("circle", { class: `beat-${kind}`, cx: x, cy, r });
    };
    const label = shape("text", { x, y: top + 36, "text-anchor": "middle" }, beat.label);
    return [dot("expected", top), label, dot("heard", top + 64)];
  });
  return [
    t("page.stress"),
    shape("text", { x: 0, y: top + 4 }, t("page.expected")),
    shape("text", { x: 0, y: top + 68 }, isFaulted ? t("page.heard") : ""),
    ...parts,
  ];
}

// `name` says which unit it is, where nothing beside the picture does.
export function picture(unit, name) {
  const [caption, ...parts] = unit.beats.length ? stressPicture(unit.beats) : pitchPicture(unit);
  if (!caption) return [];
  return [
    shape("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true }, ...parts),
    element("figcaption", {}, ...(name ? [element("b", {}, name), " "] : []), caption),
  ];
}
