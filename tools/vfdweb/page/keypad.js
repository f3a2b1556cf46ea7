// The keys of a front panel, for the mouse, and for the keyboard while one of them has the focus.
import { byId, call, make } from "./common.js";

/** @typedef {{label: string, name: string, shortcut: string, events: [string, number?][]}} Key */

/** @type {Key[]} in the order of the pad's grid */
const KEYS = [
  { label: "Esc", name: "Escape", shortcut: "Escape", events: [["Escape"]] },
  { label: "▲", name: "Up", shortcut: "ArrowUp", events: [["Up"]] },
  { label: "Menu", name: "Menu", shortcut: "m", events: [["Menu"]] },
  { label: "↻", name: "Turn clockwise", shortcut: "+", events: [["Turn", 1]] },
  { label: "◀", name: "Left", shortcut: "ArrowLeft", events: [["Left"]] },
  { label: "Enter", name: "Enter", shortcut: "Enter", events: [["Enter"]] },
  { label: "▶", name: "Right", shortcut: "ArrowRight", events: [["Right"]] },
  { label: "↺", name: "Turn anticlockwise", shortcut: "-", events: [["Turn", -1]] },
  { label: "Long", name: "Long push", shortcut: "l", events: [["Enter"], ["Enter.long"]] },
  { label: "▼", name: "Down", shortcut: "ArrowDown", events: [["Down"]] },
];

// Requests may overtake each other, so each waits for the one before it.
let sent = Promise.resolve(true);

/** @param {Key} key */
function press(key) {
  for (const [event, value] of key.events) sent = sent.then(() => call("emit", { event, value: value || null }));
}

/** @param {KeyboardEvent} typed */
function onTyped(typed) {
  const key = KEYS.find(({ shortcut }) => shortcut === typed.key);
  if (!key || typed.ctrlKey || typed.altKey || typed.metaKey) return;
  typed.preventDefault();
  press(key);
}

export function makeKeypad() {
  for (const key of KEYS) {
    const button = make("button", { textContent: key.label, title: key.name, onclick: () => press(key) });
    button.setAttribute("aria-label", key.name);
    byId("keypad").append(button);
  }
  byId("keypad").addEventListener("keydown", onTyped);
}
