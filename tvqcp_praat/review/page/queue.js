// One request at a time, in the order of the keys, and the page's one line of news.

import { $ } from "./elements.js";

let last = Promise.resolve();
let waiting = 0;
let failures = 0;
let standingNote = "";

export const isWaiting = () => waiting > 0;

// After a failure, keys that were pressed meanwhile are dropped. What was typed never is.
export function enqueue(action, onFailure, { isTyped = false, keepsMessage = false } = {}) {
  const before = failures;
  document.body.dataset.busy = ++waiting;
  last = last
    .then(() => {
      const hasFailed = before !== failures;
      if (hasFailed && !isTyped) return;
      if (!keepsMessage && !hasFailed) tell("");
      return action();
    })
    .catch((error) => (failures++, onFailure(error)))
    .finally(() => (document.body.dataset.busy = --waiting));
}

export function tell(text) {
  $("message").textContent = text || standingNote;
  $("message").hidden = !$("message").textContent;
}

// It shows whenever there is nothing else to tell.
export function keepTelling(note) {
  if (note !== standingNote) tell((standingNote = note));
}
