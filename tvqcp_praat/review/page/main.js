// The keys, and what each does. A decision shows as done only once the server has written it.

import { drawChart } from "./chart.js";
import { listenForDrags } from "./dragging.js";
import { $, make } from "./elements.js";
import { drawFields, onKeyInField } from "./fields.js";
import { GONE, address, ask, belongTo, viewOf } from "./server.js";
import { drawReading, drawToken, valueAt } from "./spectrogram.js";
import { Tokens } from "./tokens.js";

const KEYS = {
  " ": "play", w: "word", s: "sentence", enter: "accept", a: "accept", x: "exclude",
  t: "type", f: "blank", l: "label", b: "boundaries", n: "note",
  "+": "zoomIn", "=": "zoomIn", "-": "zoomOut", u: "undo", z: "undo", r: "clear",
  arrowleft: "previous", arrowright: "next",
};
const ZOOMS = [-2, 4];
const MEASURED_AGAIN = "The table was measured again, and this is the new one.";
const selects = Object.fromEntries(["speaker", "vowel", "doubt", "decision"].map((id) => [id, $(id)]));
const sound = new Audio();
const undoable = [];
const visited = [];
let tokens, token, view, current, scales, tokenAt, generation;
let note = "";
let zoom = 0;
let queue = Promise.resolve();
let waiting = 0;
let failures = 0;
let alertsClosed = 0;

const actions = {
  play: () => play(""),
  word: () => play("word"),
  sentence: () => play("sentence"),
  accept: () => decide({ action: "accept" }, true),
  exclude: () => decide({ action: "exclude" }, true),
  clear: () => decide({ action: "clear" }),
  blank: () => view && decide({ action: "blank", formant: 3, blank: !!current.courses[2]?.some(Boolean) }),
  acceptAll: () => decideAll("accept", "accepted"),
  excludeAll: () => decideAll("exclude", "excluded"),
  type: () => $("values").querySelector("input")?.select(),
  label: () => $("label").select(),
  boundaries: () => $("start").select(),
  note: () => $("note").select(),
  zoomIn: () => zoomBy(-1),
  zoomOut: () => zoomBy(1),
  next: () => open(tokens.after(token, 1)[0]),
  previous: () => open(visited.pop() ?? tokens.before(token), false),
  async undo() {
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
  },
};

// One thing at a time. After a failure, keys that were pressed meanwhile are dropped.
function run(action, keepsMessage = false) {
  const before = failures;
  document.body.dataset.busy = ++waiting;
  queue = queue
    .then(() => {
      if (before !== failures) return;
      if (!keepsMessage) tell("");
      return action();
    })
    .catch(fail)
    .finally(() => (document.body.dataset.busy = --waiting));
}

function fail(error) {
  failures++;
  if (error.kind === "MeasuredAgain") {
    return startAgain(/^Not /.test(error.message) ? error.message : MEASURED_AGAIN);
  }
  tell(error.message);
  $("locate").hidden = error.kind !== "Moved";
  if (error.kind === "Moved") $("folder").focus();
  drawView();
}

// The tokens' numbers have changed, so nothing of this page can be kept.
function startAgain(message) {
  if (!sessionStorage.getItem("message")) sessionStorage.setItem("message", message);
  history.replaceState(null, "", location.pathname);
  location.reload();
  return new Promise(() => {});
}

function tell(text) {
  $("message").textContent = text || note;
  $("message").hidden = !$("message").textContent;
}

function take(state) {
  if (state.generation !== generation) return void run(() => startAgain(MEASURED_AGAIN));
  tokens.take(state);
  if (note !== state.note) tell((note = state.note));
  $("alert").firstChild.textContent = state.alerts.slice(alertsClosed).slice(-2).join(" · ");
  $("alert").hidden = state.alerts.length <= alertsClosed;
  $("alert").lastChild.onclick = () => {
    alertsClosed = state.alerts.length;
    $("alert").hidden = true;
    drawView();
  };
  drawSide();
}

async function save(path, request) {
  const answer = await ask(path, request).catch(async (error) => {
    if (error.kind === "DecidedAgain") await open(token);
    throw Object.assign(error, { message: `Not saved: ${error.message}` });
  });
  undoable.push([answer.step, token]);
  take(answer.state);
}

async function decide(request, movesOn = false) {
  if (!token) return;
  const span = request.action === "bound" ? { start: view.start, end: view.end } : {};
  await save(`tokens/${token.id}`, { ...span, ...request, seen: view ? current.mark : token.mark });
  const disorder = /F\d+ is not above F\d+/.exec(token.isOpen ? token.doubt : "");
  await open((movesOn && !disorder && tokens.after(token, 1)[0]) || token);
  if (disorder) tell(`${disorder[0]}, so this vowel stays doubtful. Mend one of them, or press U.`);
}

async function decideAll(action, verdict) {
  const chosen = tokens.wanted;
  if (!chosen.length) return;
  await save("tokens", { action, seen: Object.fromEntries(chosen.map((one) => [one.id, one.mark])) });
  tell(`${chosen.length} ${chosen.length > 1 ? "vowels were" : "vowel was"} ${verdict}. U undoes that.`);
  await open(token);
}

// What was typed or dragged is about the vowel that was shown then.
function sender() {
  const owner = token;
  return (request) => run(() => token === owner && decide(request()));
}

async function open(next, remember = true) {
  next ??= token;
  if (!next) return drawSide();
  if (remember && token && next !== token) visited.push(token);
  try {
    let [fetched, now] = await Promise.all([viewOf(next, zoom), ask(`tokens/${next.id}/current`)]);
    const isOutdated = `${[fetched.start, fetched.end]}` !== `${now.span}`;
    if (isOutdated || now.shown !== shownLabel(fetched)) fetched = await viewOf(next, zoom, true);
    [view, current] = [fetched, now];
  } catch (error) {
    if (error.message !== GONE) [token, view] = [next, null];
    drawSide();
    throw error;
  }
  token = next;
  history.replaceState(null, "", `#${token.id}`);
  $("locate").hidden = true;
  drawSide();
  drawView();
  for (const ahead of tokens.after(token, 2)) viewOf(ahead, zoom);
}

function shownLabel({ tiers, start }) {
  return tiers[0].find((item) => Math.abs(item[0] - start) < 1e-4)?.[2];
}

function zoomBy(step) {
  zoom = Math.min(Math.max(zoom + step, ZOOMS[0]), ZOOMS[1]);
  return open(token);
}

function play(around) {
  if (!token) return;
  sound.src = address(`tokens/${token.id}/sound`, { around });
  sound.play().catch((error) => {
    if (error.name !== "AbortError") tell(`The sound cannot be played (${error.message})`);
  });
}

function drawSide() {
  const left = tokens.chosen.filter((one) => one.isOpen).length;
  const total = tokens.chosen.length;
  const progress = left ? `${left} of ${total} left` : `All ${total} are decided ✓`;
  $("left").textContent = total ? progress : "No vowel fits these filters";
  for (const [id, verb] of [["accept-all", "Accept"], ["exclude-all", "Exclude"]]) {
    $(id).textContent = `${verb} all ${tokens.wanted.length} shown`;
    $(id).disabled = !tokens.wanted.length;
  }
  const speaker = (token ?? tokens.all[0]).speaker;
  tokenAt = drawChart($("chart"), tokens.all.filter((one) => one.speaker === speaker), token);
  $("reason").textContent = token?.doubt ?? "";
  $("reason").className = token?.isOpen ? "" : "settled";
  $("status").textContent = $("status").className = token?.review ?? "";
}

function drawView() {
  $("title").textContent = view ? current.shown + (view.word && ` in “${view.word}”`) : (token?.vowel ?? "");
  const duration = view && Math.round(1000 * (view.end - view.start));
  $("place").textContent = view ? `${view.speaker} · ${view.file} at ${view.start.toFixed(3)} s · ${duration} ms` : "";
  drawFields(view, current, sender());
  $("readings").replaceChildren(...(view?.readings.map(readingButton) ?? []));
  if (!view) return void ($("spectrogram").width += 0);
  if (!view.readings.length) {
    $("readings").append(make("p", { textContent: "All other analyses agree with this one." }));
  }
  scales = drawToken($("spectrogram"), view, current.courses);
  $("readings").querySelectorAll("canvas").forEach((one, n) => drawReading(one, view, view.readings[n]));
}

function readingButton(reading, n) {
  const inMiddle = (course) => Math.round(valueAt(view.times, course, (view.start + view.end) / 2));
  const values = reading.slice(0, 3).map((course) => inMiddle(course) || "–");
  const title = `F1 to F3 in the middle: ${values.join(", ")} Hz`;
  const button = make("button", { title, onclick: () => pick(n) });
  const caption = make("span");
  caption.append(make("kbd", { textContent: n + 1 }), make("div", { textContent: values.join(" ") }));
  button.append(make("canvas"), caption);
  button.onpointerenter = () => drawToken($("spectrogram"), view, current.courses, reading);
  button.onpointerleave = () => view && drawToken($("spectrogram"), view, current.courses);
  return button;
}

function pick(reading) {
  run(() => view?.readings[reading] && decide({ action: "pick", reading }, true));
}

function onKey(event) {
  const key = event.key.toLowerCase();
  if (event.target.closest("#fields")) return onKeyInField(event);
  const isShortcut = event.altKey || ((event.ctrlKey || event.metaKey) && key !== "z");
  if (event.target.closest("form, select") || isShortcut) return;
  // Digits go by their place, since a French keyboard has them on Shift.
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
  const isZoom = KEYS[key]?.startsWith("zoom");
  if (!digit && !KEYS[key]) return;
  event.preventDefault();
  if (event.repeat && (!key.startsWith("arrow") || waiting)) return; // a held key decides nothing
  if (digit && !isZoom) pick(digit[1] - 1);
  else run(actions[KEYS[key]]);
}

function followChanges() {
  const changes = new EventSource("changes");
  changes.onerror = () => tell(GONE);
  changes.onmessage = (event) => {
    take(JSON.parse(event.data));
    if (!waiting && view && token.mark !== current.mark) run(() => open(token), true);
  };
}

const shown = () => ({ view, scales, courses: current?.courses });
listenForDrags($("spectrogram"), shown, (request) => sender()(request), () => play(""));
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
    await open(token);
  });
};
for (const button of document.querySelectorAll("[data-action]")) {
  button.onclick = () => (button.blur(), run(actions[button.dataset.action]));
}
for (const select of Object.values(selects)) {
  select.onchange = () => {
    select.blur();
    tokens.filter();
    run(() => open(tokens.wanted[0]));
  };
}
new ResizeObserver(() => view && (scales = drawToken($("spectrogram"), view, current.courses)))
  .observe($("spectrogram"));
addEventListener("resize", () => tokens && (drawSide(), drawView()));
addEventListener("keydown", onKey);

run(async () => {
  const table = await ask("tokens");
  document.title = $("table").textContent = `Review of ${table.name}`;
  tokens = new Tokens(table.tokens, selects);
  belongTo((generation = table.state.generation));
  take(table.state);
  tell(sessionStorage.getItem("message"));
  sessionStorage.removeItem("message");
  followChanges();
  await open(tokens.all[location.hash.slice(1)] ?? tokens.wanted[0] ?? tokens.ordered[0]);
});
