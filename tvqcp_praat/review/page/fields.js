// The fields under the spectrogram: each formant's value, the label, the boundaries and the note.

import { $, make } from "./elements.js";
import { COLOURS, valueAt } from "./spectrogram.js";

const NUDGE = 0.005; // seconds
const number = (text) => Number(text.replace(",", "."));

// `send` takes a function that gives the request, or throws if what was typed makes none.
export function drawFields(view, current, send) {
  const inputs = () => [...$("values").querySelectorAll("input")];
  const typing = inputs().indexOf(document.activeElement);
  const formants = view ? current.courses.map((own, n) => formantFields(view, own, n + 1, send)) : [];
  $("values").replaceChildren(...formants);
  inputs()[typing]?.select();
  $("fields").hidden = !view;
  if (!view) return;

  const bound = (edge) => (text) => {
    if (!text.trim() || Number.isNaN(number(text))) {
      throw new Error(`A boundary cannot be “${text}”; type a time in seconds.`);
    }
    // A boundary that passes the other one takes the whole vowel along.
    const [time, duration] = [number(text), view.end - view.start];
    if (edge === "start" && time >= view.end) return { action: "bound", start: time, end: time + duration };
    if (edge === "end" && time <= view.start) return { action: "bound", start: time - duration, end: time };
    return { action: "bound", [edge]: time };
  };
  fill($("label"), current.label, send, (label) => ({ action: "label", label }));
  fill($("start"), view.start.toFixed(3), send, bound("start"));
  fill($("end"), view.end.toFixed(3), send, bound("end"));
  fill($("note"), current.note, send, (note) => ({ action: "note", note }));
}

export function onKeyInField(event) {
  const field = event.target;
  const step = { ArrowUp: NUDGE, ArrowDown: -NUDGE }[event.key];
  if (event.isComposing) return;
  if (event.key === "Escape") field.value = field.defaultValue;
  if (event.key === "Escape" || event.key === "Enter") field.blur();
  if (step && (field === $("start") || field === $("end"))) {
    event.preventDefault();
    field.value = (number(field.value) + step).toFixed(3);
  }
}

// What the user is typing is left alone.
function fill(field, text, send, toRequest) {
  const isBeingTyped = field === document.activeElement && field.value !== field.defaultValue;
  field.defaultValue = text;
  if (!isBeingTyped) field.value = text;
  if (!isBeingTyped && field === document.activeElement) field.select();
  field.onblur = () => {
    const typed = field.value;
    if (typed === field.defaultValue) return;
    field.defaultValue = typed;
    send(() => toRequest(typed));
  };
}

function formantFields(view, course, formant, send) {
  const label = make("label", { textContent: `F${formant}` });
  label.style.borderBottom = `3px solid ${COLOURS[(formant - 1) % COLOURS.length]}`;
  view.handles.forEach((time, handle) => {
    const title = `Hz at ${time.toFixed(3)} s. Empty the field if this formant cannot be seen.`;
    const field = make("input", { inputMode: "decimal", title });
    const hertz = valueAt(view.times, course, time);
    fill(field, hertz ? String(Math.round(hertz)) : "", send, (text) => {
      if (/^\s*(na)?\s*$/i.test(text)) return { action: "blank", formant };
      if (!number(text)) throw new Error(`F${formant} cannot be “${text}”; type a number of Hz.`);
      return { action: "move", formant, handle, hertz: number(text) };
    });
    label.append(field);
  });
  return label;
}
