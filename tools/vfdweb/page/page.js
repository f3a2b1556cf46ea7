// Follows vfdweb's event stream, and sends what the forms ask for.
import { byId, call, guess, make, onSubmit, setText, typedIn } from "./common.js";
import { makeKeypad } from "./keypad.js";
import { showState } from "./state.js";

const RETRY_MS = 1000;
const EVENT_BUTTONS_MAX = 12;
const NOTIFICATION_ID = "vfdweb";

/**
 * @typedef {{model: string, device: ?string, link: string, problem: ?string, slots: number, slots_used: number}} Panel
 * @typedef {{subject: string, text: string}} Warning
 * @typedef {{scene: ?string, error: ?string, warnings?: Warning[], panels: Panel[]}} Status
 * @typedef {{svg: string, rows: string[], brightness: number}} Picture
 * @typedef {{status?: Status, pictures?: (?Picture)[], state?: Record<string, unknown>, problem?: string}} Update
 */

/** @type {{image: HTMLImageElement, caption: HTMLElement}[]} */
let figures = [];

/** @param {number} count */
function makeFigures(count) {
  figures = Array.from({ length: count }, () => ({ image: make("img"), caption: make("figcaption") }));
  byId("panels").replaceChildren();
  for (const { image, caption } of figures) byId("panels").appendChild(make("figure")).append(image, caption);
}

/** @param {Status} status */
function showStatus(status) {
  document.body.classList.remove("offline");
  setText(byId("connection"), `Showing ${status.scene || "no scene"}`);
  setText(byId("error"), status.error || "");
  setText(byId("warnings"), (status.warnings || []).map(({ subject, text }) => `${subject}: ${text}`).join("\n"));
  if (figures.length !== status.panels.length) makeFigures(status.panels.length);
  status.panels.forEach((panel, i) => {
    const link = panel.device ? `${panel.device} is ${panel.link}` : panel.link;
    const parts = [panel.model, link, panel.problem, `${panel.slots_used} of ${panel.slots} glyph slots`];
    setText(figures[i].caption, parts.filter(Boolean).join(" · "));
    figures[i].caption.classList.toggle("down", panel.link === "down");
  });
}

/**
 * As an image, the SVG is no part of this document and can run nothing.
 * @param {?Picture} picture
 * @param {number} i
 */
function showPicture(picture, i) {
  if (!picture) return;
  figures[i].image.src = `data:image/svg+xml,${encodeURIComponent(picture.svg)}`;
  figures[i].image.alt = picture.brightness ? picture.rows.join("\n") : "dark";
}

/** @type {?EventSource} */
let stream = null;
let retry = 0;

function disconnect() {
  if (stream) stream.close();
  clearTimeout(retry);
}

/** @param {string} problem */
function tryAgain(problem) {
  disconnect();
  document.body.classList.add("offline");
  setText(byId("connection"), `${problem}. Trying again…`);
  retry = setTimeout(connect, RETRY_MS);
}

// A browser has only six connections to a host, so a tab that is out of sight gives its own up.
function connect() {
  disconnect();
  if (document.hidden) return;
  stream = new EventSource("feed");
  stream.onerror = () => tryAgain("vfdweb does not answer");
  stream.onmessage = (message) => {
    /** @type {Update} */
    const update = JSON.parse(message.data);
    if (update.status) showStatus(update.status);
    if (update.pictures) update.pictures.forEach(showPicture);
    if (update.state) showState(update.state);
    if (update.problem) tryAgain(update.problem);
  };
}

/**
 * @param {string} event
 * @param {string} text its value, or "" for none
 */
const emit = (event, text) => call("emit", { event, value: text ? guess(text) : null });

/**
 * @param {string} event
 * @param {string} text
 */
function addEventButton(event, text) {
  const buttons = byId("events").children;
  const label = text ? `${event} ${text}` : event;
  if (Array.from(buttons).some((button) => button.textContent === label)) return;
  if (buttons.length === EVENT_BUTTONS_MAX) buttons[0].remove();
  byId("events").append(make("button", { textContent: label, onclick: () => emit(event, text) }));
}

onSubmit(byId("set"), () => call("set", { [typedIn("new-key")]: guess(typedIn("new-value")) }));
onSubmit(byId("emit"), async () => {
  const [event, text] = [typedIn("event-name"), typedIn("event-value")];
  if (await emit(event, text)) addEventButton(event, text);
});
onSubmit(byId("notify"), () => call("notify", { text: typedIn("notify-text"), id: NOTIFICATION_ID }));
byId("dismiss").addEventListener("click", () => call("dismiss", { id: NOTIFICATION_ID }));
for (const event of ["volume", "info"]) addEventButton(event, ""); // those of the stock scenes
makeKeypad();

document.addEventListener("visibilitychange", connect);
connect();
