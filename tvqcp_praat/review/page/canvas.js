// What the chart and the spectrograms share.

export const FONT = '12px system-ui, "Segoe UI", "DejaVu Sans", sans-serif';

// A cleared context that counts in CSS pixels and is sharp on any screen.
export function prepare(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: FONT, textAlign: "center", textBaseline: "middle" });
  return { pen, width, height };
}

// Maps one range onto another; `.back` is the inverse.
export function scale(from, to, start, end) {
  const forth = (value) => start + ((value - from) / (to - from)) * (end - start);
  forth.back = (place) => from + ((place - start) / (end - start)) * (to - from);
  return forth;
}

export function line(pen, x1, y1, x2, y2, colour, dashes = []) {
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  pen.setLineDash(dashes);
  Object.assign(pen, { strokeStyle: colour, lineWidth: 1 }).stroke();
  pen.setLineDash([]);
}

export function dot(pen, x, y, radius, fill, edge, edgeWidth = 1) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) Object.assign(pen, { fillStyle: fill }).fill();
  if (edge) Object.assign(pen, { strokeStyle: edge, lineWidth: edgeWidth }).stroke();
}

export function write(pen, text, x, y, colour = "#555", widest = undefined) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y, widest);
}
