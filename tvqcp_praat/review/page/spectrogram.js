// A token's spectrogram, large with its labels or small with one reading.

import { dot, line, prepare, scale, write } from "./canvas.js";

export const COLOURS = ["#ff5a36", "#3db5ff", "#ffe100", "#2fd08f", "#e88fc0"];
const LEFT = 40;
const TIER = 22;

// Draws the token, and returns its scales.
export function drawToken(canvas, view, courses, preview) {
  const { pen, width, height } = prepare(canvas);
  const bottom = height - TIER * view.tiers.length;
  const [x, y] = [scale(view.from, view.to, LEFT, width), scale(0, view.top, bottom, 0)];
  pen.drawImage(picture(view), LEFT, 0, width - LEFT, bottom);
  for (let hertz = 1000; hertz < view.top; hertz += 1000) {
    line(pen, LEFT - 4, y(hertz), LEFT, y(hertz), "#555");
    write(pen, hertz, 18, y(hertz));
  }
  write(pen, "Hz", 18, bottom - 8);
  view.tiers.forEach((items, row) => drawTier(pen, view, items, x, bottom + row * TIER, row === 0));
  for (const time of [view.start, view.end]) line(pen, x(time), 0, x(time), bottom, "#0072b2");
  for (const time of view.handles) line(pen, x(time), 0, x(time), bottom, "#0072b2", [3, 4]);

  const outside = view.around.times.map((time) => (time < view.start || time > view.end ? time : null));
  pen.globalAlpha = 0.6;
  drawCourses(pen, outside, view.around.values, x, y, 2);
  pen.globalAlpha = preview ? 0.3 : 1;
  drawCourses(pen, view.times, courses, x, y, 3);
  courses.forEach((course, n) => {
    for (const time of view.handles) {
      const hertz = valueAt(view.times, course, time);
      if (hertz) dot(pen, x(time), y(hertz), 6.5, COLOURS[n % COLOURS.length], "#000", 1.5);
    }
  });
  pen.globalAlpha = 1;
  if (preview) drawCourses(pen, view.times, preview, x, y, 3.5);
  return { x, y };
}

export function drawReading(canvas, view, courses) {
  const { pen, width, height } = prepare(canvas);
  const margin = 0.01 + 0.1 * (view.end - view.start);
  const top = Math.min(view.top, 4800);
  const [x, y] = [scale(view.start - margin, view.end + margin, 0, width), scale(0, top, height, 0)];
  pen.drawImage(picture(view), x(view.from), y(view.top), x(view.to) - x(view.from), height - y(view.top));
  drawCourses(pen, view.times, courses.slice(0, 3), x, y, 2);
}

export function valueAt(times, course, time) {
  const after = Math.min(Math.max(times.findIndex((one) => one >= time - 1e-6), 1), times.length - 1);
  const [a, b] = [course[Math.max(after - 1, 0)], course[after]];
  if (a === null || b === null) return null;
  return after ? a + ((b - a) * (time - times[after - 1])) / (times[after] - times[after - 1]) : b;
}

function drawCourses(pen, times, courses, x, y, radius) {
  courses.forEach((course, n) =>
    course.forEach((hertz, frame) => {
      if (hertz && times[frame] !== null) dot(pen, x(times[frame]), y(hertz), radius, COLOURS[n % COLOURS.length], "#0009", 0.6);
    }),
  );
}

function drawTier(pen, view, items, x, top, isPhones) {
  for (const [start, end, text] of items) {
    const [left, right] = [x(Math.max(start, view.from)), x(Math.min(end, view.to))];
    pen.fillStyle = isPhones && Math.abs(start - view.start) < 1e-4 ? "#ffe9a8" : "#f6f6f6";
    pen.fillRect(left, top, right - left, TIER - 1);
    line(pen, left, top, left, top + TIER, "#999");
    if (right - left > 8) write(pen, text, (left + right) / 2, top + TIER / 2, "#1c1c1c", right - left - 2);
  }
}

function picture(view) {
  if (view.image) return view.image;
  const greys = atob(view.picture);
  const pixels = new ImageData(view.columns, greys.length / view.columns);
  for (let n = 0; n < greys.length; n++) {
    pixels.data[4 * n] = pixels.data[4 * n + 1] = pixels.data[4 * n + 2] = greys.charCodeAt(n);
    pixels.data[4 * n + 3] = 255;
  }
  view.image = Object.assign(document.createElement("canvas"), { width: pixels.width, height: pixels.height });
  view.image.getContext("2d").putImageData(pixels, 0, 0);
  return view.image;
}
