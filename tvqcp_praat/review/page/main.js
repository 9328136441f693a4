// The keys, and what each does. A key acts on the vowel that was on screen when it was pressed, and
// a decision shows as done only once the server has written it.

import { listenForDrags } from "./dragging.js";
import { drawSide, drawVowel } from "./drawing.js";
import { $ } from "./elements.js";
import { dropUnsaved, fillFields, isTyping, onKeyInField } from "./fields.js";
import { enqueue, isWaiting, keepTelling, tell } from "./queue.js";
import { GONE, address, ask, belongTo, viewOf } from "./server.js";
import { Tokens } from "./tokens.js";

const KEYS = {
  " ": "play", w: "word", s: "sentence", enter: "accept", a: "accept", x: "exclude",
  t: "type", f: "blank", l: "label", b: "boundaries", n: "note",
  "+": "zoomIn", "=": "zoomIn", "-": "zoomOut", u: "undo", z: "undo", r: "clear",
  arrowleft: "previous", arrowright: "next",
};
const ZOOMS = [-2, 4];
const MEASURED_AGAIN = "The table was measured again, and this is the new one.";
const NO_LABELS = "The labels of this recording have moved, so its phones and words are not shown.";
const selects = Object.fromEntries(["speaker", "vowel", "doubt", "decision"].map((id) => [id, $(id)]));
const sound = new Audio();
const undoable = [];
const visited = [];
let shown = {}; // the token on screen, with its view, its current values and the mark of what was seen
let tokens, tokenAt, generation;
let zoom = 0;
let alertsClosed = 0;

const run = (action, options) => enqueue(action, fail, options);

// What needs no server happens at once, so that the next key finds the field that it is meant for.
const actions = {
  play: () => play(""),
  word: () => play("word"),
  sentence: () => play("sentence"),
  type: () => $("values").querySelector("input")?.select(),
  label: () => shown.view && $("label").select(),
  boundaries: () => shown.view && $("start").select(),
  note: () => shown.view && $("note").select(),
  accept: (target) => run(() => decide(target, { action: "accept" }, true)),
  exclude: (target) => run(() => decide(target, { action: "exclude" }, true)),
  clear: (target) => run(() => (dropUnsaved(), decide(target, { action: "clear" }))),
  blank: (target) => run(() => decide(target, { action: "blank", formant: 3, blank: null })),
  acceptAll: () => decideAll("accept", "accepted"),
  excludeAll: () => decideAll("exclude", "excluded"),
  zoomIn: () => zoomBy(-1),
  zoomOut: () => zoomBy(1),
  next: () => run(() => open(tokens.after(shown.token, 1)[0])),
  previous: () => run(() => open(visited.pop() ?? tokens.before(shown.token), false)),
  undo: () => run(undo),
};

function fail(error) {
  if (error.kind === "MeasuredAgain") {
    return startAgain(/^Not /.test(error.message) ? error.message : MEASURED_AGAIN);
  }
  tell(error.message);
  $("locate").hidden = error.kind !== "Moved";
  if (error.kind === "Moved" && !isTyping()) $("folder").focus();
  if (tokens) draw();
}

// The tokens' numbers have changed, so nothing of this page can be kept.
function startAgain(message) {
  if (!sessionStorage.getItem("message")) sessionStorage.setItem("message", message);
  history.replaceState(null, "", location.pathname);
  location.reload();
  return new Promise(() => {});
}

function take(state) {
  if (state.generation !== generation) return void run(() => startAgain(MEASURED_AGAIN));
  tokens.take(state);
  keepTelling(state.note);
  $("alert").firstChild.textContent = state.alerts.slice(alertsClosed).slice(-2).join(" · ");
  $("alert").hidden = state.alerts.length <= alertsClosed;
  $("alert").lastChild.onclick = () => {
    alertsClosed = state.alerts.length;
    $("alert").hidden = true;
  };
  tokenAt = drawSide(tokens, shown.token);
}

async function save(path, request, token) {
  const answer = await ask(path, request).catch(async (error) => {
    if (error.kind === "DecidedAgain") await open(shown.token);
    throw Object.assign(error, { message: `Not saved: ${error.message}` });
  });
  undoable.push([answer.step, token]);
  take(answer.state);
  return answer.state;
}

async function decide(target, request, movesOn = false) {
  const { token, view } = target;
  if (!token) return;
  const span = request.action === "bound" ? { start: view.start, end: view.end } : {};
  const state = await save(`tokens/${token.id}`, { ...span, ...request, seen: target.mark }, token);
  target.mark = state.decided[token.id]?.at(-1) ?? "";
  const disorder = /F\d+ is not above F\d+/.exec(token.isOpen ? token.doubt : "");
  const leaves = movesOn && !disorder && target === shown;
  await open((leaves && tokens.after(token, 1)[0]) || shown.token);
  if (disorder) tell(`${disorder[0]}, so this vowel stays doubtful. Mend one of them, or press U.`);
}

function decideAll(action, verdict) {
  const seen = Object.fromEntries(tokens.undecidedShown().map((one) => [one.id, one.mark]));
  const count = Object.keys(seen).length;
  if (!count) return;
  run(async () => {
    await save("tokens", { action, seen }, shown.token);
    await open(shown.token);
    tell(`${count} ${count > 1 ? "vowels were" : "vowel was"} ${verdict}. U undoes that.`);
  });
}

async function undo() {
  if (!undoable.length) {
    return tell("There is nothing to undo since this page was opened. R resets the vowel shown.");
  }
  const [step, undone] = undoable.at(-1);
  const answer = await ask(`undo/${step}`, {}).catch(async (error) => {
    if (error.kind === "DecidedAgain") await open(undoable.pop()[1], false);
    throw Object.assign(error, { message: `Not undone: ${error.message}` });
  });
  undoable.pop();
  take(answer.state);
  await open(undone, false);
}

function pick(reading) {
  const [target, seen] = [shown, shown.view];
  if (!seen?.readings[reading]) return;
  run(() => {
    if (`${[seen.start, seen.end]}` !== `${[target.view.start, target.view.end]}`) {
      throw new Error("Not saved: the new boundaries have other readings; pick again.");
    }
    return decide(target, { action: "pick", reading }, true);
  });
}

// The page never leaves a vowel while one of its fields is being typed in.
async function open(next, remember = true) {
  next ??= shown.token;
  if (!next) return draw();
  const [loaded, error] = await load(next).then((own) => [own], (cause) => [{ view: null }, cause]);
  if (error?.message === GONE) throw error;
  if (next !== shown.token && isTyping()) return open(shown.token);
  if (next !== shown.token) {
    if (remember && shown.token) visited.push(shown.token);
    shown = { token: next };
  }
  Object.assign(shown, loaded, { mark: loaded.current?.mark ?? next.mark });
  history.replaceState(null, "", `#${next.id}`);
  if (error) throw error;
  $("locate").hidden = !shown.view.lacksLabels;
  if (shown.view.lacksLabels) tell(NO_LABELS);
  draw();
  for (const ahead of tokens.after(next, 2)) viewOf(ahead, zoom);
}

async function load(token) {
  let [view, current] = await Promise.all([viewOf(token, zoom), ask(`tokens/${token.id}/current`)]);
  const label = view.tiers[0].find((item) => Math.abs(item[0] - view.start) < 1e-4)?.[2];
  const isOutdated = `${[view.start, view.end]}` !== `${current.span}` || current.shown !== label;
  if (isOutdated || view.lacksLabels) view = await viewOf(token, zoom, true);
  return { view, current };
}

function draw() {
  const target = shown;
  tokenAt = drawSide(tokens, shown.token);
  fillFields(shown, (save) => run(() => save((request) => decide(target, request)), { isTyped: true }));
  drawVowel(shown, pick);
}

function zoomBy(step) {
  zoom = Math.min(Math.max(zoom + step, ZOOMS[0]), ZOOMS[1]);
  run(() => open(shown.token));
}

function play(around) {
  if (!shown.token) return;
  sound.src = address(`tokens/${shown.token.id}/sound`, { around });
  sound.play().catch((error) => {
    if (error.name !== "AbortError") tell(`The sound cannot be played (${error.message})`);
  });
}

function onKey(event) {
  const key = event.key.toLowerCase();
  if (event.target.closest("#fields")) return onKeyInField(event);
  const isShortcut = event.altKey || ((event.ctrlKey || event.metaKey) && key !== "z");
  const pressesButton = event.target.closest("button") && (key === "enter" || key === " ");
  if (event.target.closest("form, select") || isShortcut || pressesButton || !tokens) return;
  // Digits go by their place, since a French keyboard has them on Shift.
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
  if (!digit && !KEYS[key]) return;
  event.preventDefault();
  if (event.repeat && (!key.startsWith("arrow") || isWaiting())) return; // a held key decides nothing
  if (digit && !KEYS[key]?.startsWith("zoom")) pick(digit[1] - 1);
  else actions[KEYS[key]](shown);
}

function followChanges(since) {
  const changes = new EventSource(`changes?since=${since}`);
  changes.onerror = () => tell(GONE);
  changes.onmessage = (event) => {
    take(JSON.parse(event.data));
    const isBehind = shown.view && shown.token.mark !== shown.mark;
    if (isBehind && !isWaiting()) run(() => open(shown.token), { keepsMessage: true });
  };
}

listenForDrags($("spectrogram"), () => shown, (target, request) => run(() => decide(target, request)), actions.play);
$("chart").onclick = (event) => {
  const clicked = tokenAt(event.offsetX, event.offsetY);
  if (clicked) run(() => open(clicked));
};
$("locate").onsubmit = (event) => {
  event.preventDefault();
  $("folder").blur();
  run(async () => {
    const askAgain = (error) => Promise.reject(Object.assign(error, { kind: "Moved" }));
    await ask("recordings", { folder: $("folder").value }).catch(askAgain);
    await open(shown.token);
  });
};
for (const button of document.querySelectorAll("[data-action]")) {
  button.onclick = () => actions[button.dataset.action](shown);
}
// A button that the mouse pressed gives the focus back, so that Enter goes on accepting.
addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());
for (const select of Object.values(selects)) {
  select.onchange = () => {
    select.blur();
    tokens.filter();
    run(() => (tokens.wanted.length ? open(tokens.wanted[0]) : ((shown = {}), draw())));
  };
}
new ResizeObserver(() => shown.view && drawVowel(shown, pick)).observe($("spectrogram"));
addEventListener("resize", () => tokens && draw());
addEventListener("keydown", onKey);

run(async () => {
  const table = await ask("tokens");
  document.title = $("table").textContent = `Review of ${table.name}`;
  tokens = new Tokens(table.tokens, selects);
  belongTo((generation = table.state.generation));
  take(table.state);
  tell(sessionStorage.getItem("message"));
  sessionStorage.removeItem("message");
  followChanges(table.state.version);
  await open(tokens.all[location.hash.slice(1)] ?? tokens.wanted[0] ?? tokens.ordered[0]);
});
