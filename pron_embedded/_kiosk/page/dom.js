// Users' text only ever becomes text nodes, never markup.

export const SIGNS = { good: "✓", medium: "~", bad: "✗" };

export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(attributes, onTap, ...children) {
  return Object.assign(element("button", attributes, ...children), { onclick: onTap });
}

export const withoutReadings = (text) => text.replace(/\{[^{}]*\}/g, "");

const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PIXELS = 30;

// A double tap's second half is not meant for what its first half put under the finger.
// `scene` gives a value that changes whenever that happens.
export function ignoreDoubleTaps(scene) {
  let last = null;
  const check = (event) => {
    if (!event.detail) return; // from the keyboard
    const tap = { x: event.clientX, y: event.clientY, time: event.timeStamp, scene: scene() };
    const isNear = last && Math.hypot(tap.x - last.x, tap.y - last.y) < DOUBLE_TAP_PIXELS;
    if (!isNear || tap.time - last.time > DOUBLE_TAP_MS || tap.scene === last.scene) return (last = tap);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", check, { capture: true });
}
