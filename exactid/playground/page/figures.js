// Pictures. The only arithmetic here turns values into places on the screen.

import { html, minus, range, svg } from "./dom.js";

const DOTTED_SAMPLES = 64; // Longer signals are drawn as lines.
const RIVAL_SAMPLES = 15;

// Drawn at its real size, so that its text is as large as the page's on any screen.
function figure(label, rems, draw) {
  const host = html("div.figure", { role: "img", "aria-label": label });
  host.style.minHeight = `${rems}rem`;
  const observer = new ResizeObserver(([{ contentRect: { width, height } }]) => {
    if (!host.isConnected) observer.disconnect();
    if (!width) return;
    const em = parseFloat(getComputedStyle(host).fontSize);
    host.replaceChildren(svg("svg", { width, height }, draw(width, height, em)));
  });
  observer.observe(host);
  return host;
}

const scale = (low, high, from, to) => (value) =>
  high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from);
const line = (kind, x1, y1, x2, y2) => svg(`line.${kind}`, { x1, y1, x2, y2 });
const text = (kind, x, y, ...words) => svg(`text.${kind}`, { x, y }, words);
const dot = (kind, cx, cy, r) => svg(`circle.${kind}`, { cx, cy, r });
const path = (kind, points) => svg(`polyline.${kind}`, { points: points.join(" ") });
const diamond = (kind, x, y, r) =>
  svg(`path.${kind}`, { d: `M${x - r} ${y}l${r} ${r}l${r} ${-r}l${-r} ${-r}z` });
const cross = (kind, x, y, r) =>
  svg(`path.${kind}`, { d: `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}` });
const named = (kind, x, y, name) =>
  text(`name.${kind}`, x, y, name[0], svg("tspan", { dy: "0.35em" }, name.slice(1)));
const tick = (value) => {
  const short = Number(value.toPrecision(2 + (Math.abs(value) >= 100)));
  const plain = !short || (Math.abs(short) >= 0.001 && Math.abs(short) < 1e5);
  return minus(plain ? short : short.toExponential());
};

function timeAxis(x, first, last, y, em) {
  const room = (1 + 0.5 * String(last).length) * em * 0.9;
  const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((n) => x(n) - x(0) >= room) ?? 1000;
  const times = range(last - first + 1).map((i) => first + i);
  return [
    text("name.faint", 0, y, "t"),
    times.filter((t) => t % every === 0).map((t) => text("tick", x(t), y, t)),
  ];
}

function valueAxis(y, low, high, left, right, em) {
  const values = y(low) - y(high) > 0.8 * em ? [low, high] : [high];
  return values.map((value) => [
    line("grid", left, y(value), right, y(value)),
    text("tick.end", left - 0.3 * em, y(value), tick(value)),
  ]);
}

const margin = (ends, em) => (2 + 0.48 * Math.max(2, ...ends.map((x) => tick(x).length))) * em;

let lastWindow = null;

function slidingWindow([first, last], x, step, height) {
  const place = ([a, b]) => ({ x: `${x(a) - step / 2}px`, width: `${(b - a + 1) * step}px` });
  const size = { x: x(first) - step / 2, width: (last - first + 1) * step, height, rx: 6 };
  const shape = svg("rect.window", size);
  if (lastWindow && !matchMedia("(prefers-reduced-motion)").matches) {
    shape.animate([place(lastWindow), place([first, last])], { duration: 250, easing: "ease-out" });
  }
  lastWindow = [first, last];
  return shape;
}

// The first `shown` samples, on an axis of `slots`. `frame` is the first and last time of the window.
export function signalsFigure(signals, { shown, slots = shown, frame, marks = [], runs = [shown] }) {
  const label = `${signals.map((s) => s.name).join(", ")} over ${shown} samples`;
  return figure(label, 2.7 * signals.length + 1.3, (width, height, em) => {
    const dotted = slots <= DOTTED_SAMPLES;
    const ends = signals.map(({ values }) => {
      const all = dotted ? [0, ...values, ...(values.some(Boolean) ? [] : [1])] : values;
      return [Math.min(...all), Math.max(...all)];
    });
    const left = margin(ends.flat(), em);
    const x = scale(-0.5, slots - 0.5, left, width - 2);
    const [step, bottom] = [x(1) - x(0), height - 1.3 * em];
    const [lane, radius] = [bottom / signals.length, Math.min(0.26 * em, 0.36 * step)];
    let start = 0;
    const starts = runs.map((length) => (start += length) - length);
    const lanes = signals.map(({ name, values, texts }, i) => {
      const kind = name[0] === "u" ? "input" : "output";
      const top = i * lane + (frame ? 1.15 : 0.6) * em;
      const y = scale(...ends[i], (i + 1) * lane - 0.5 * em, top);
      const middle = (y(ends[i][0]) + y(ends[i][1])) / 2;
      const sample = (t) => [
        line(`stem.${kind}`, x(t), y(0), x(t), y(values[t])),
        dot(kind, x(t), y(values[t]), radius),
        t >= frame?.[0] && values[t] >= 0 && text(`value.${kind}`, x(t), y(values[t]) - 0.68 * em, texts[t]),
        t >= frame?.[0] && values[t] < 0 && text(`value.${kind}`, x(t), y(0) - 0.55 * em, minus(texts[t])),
      ];
      const curve = (length, run) =>
        path(`curve.${kind}`, range(length).map((t) => [x(starts[run] + t), y(values[starts[run] + t])]));
      return [
        valueAxis(y, ...ends[i], left, width, em),
        dotted && line("axis", left, y(0), width, y(0)),
        named(kind, 0, middle, name),
        dotted ? range(shown).map(sample) : runs.map(curve),
        frame?.[1] === shown && text(`unknown.${kind}`, x(shown), middle, "?"),
      ];
    });
    return [
      frame && slidingWindow(frame, x, step, bottom),
      marks.map((t) => svg("rect.mark", { x: x(t) - Math.max(step / 2, 1), width: Math.max(step, 2), height: bottom })),
      starts.slice(1).map((t) => line("cut", x(t - 0.5), 0, x(t - 0.5), bottom)),
      lanes,
      timeAxis(x, 0, slots - 1, height - 0.5 * em, em),
    ];
  });
}

// One output: the data, then what each rival does next. `measured` is what really came next.
export function rivalsFigure({ signal, data, models }, { slots = 0, measured } = {}) {
  const label = `Two systems agree on ${data.length} samples of ${signal}, and then differ`;
  return figure(label, 6.5, (width, height, em) => {
    const now = data.length;
    const first = Math.max(0, now - RIVAL_SAMPLES);
    const last = Math.max(slots, now + models[0].after.length) - 1;
    const all = [...data.slice(first), ...models.flatMap((m) => m.after), measured ?? models[0].after[0]];
    const ends = [Math.min(...all), Math.max(...all)];
    const left = margin(ends, em);
    const x = scale(first - 0.5, last + 0.5, left, width - 2);
    const y = scale(...ends, height - 1.9 * em, 0.6 * em);
    const past = data.map((value, t) => [x(t), y(value)]).slice(first);
    const branch = ({ after }, i) => {
      const [kind, points] = [`rival-${i}`, after.map((value, t) => [x(now + t), y(value)])];
      return [
        path(`curve.${kind}`, [...past.slice(-1), ...points]),
        points.map((at) => (i ? diamond(kind, ...at, 0.4 * em) : dot(kind, ...at, 0.42 * em))),
      ];
    };
    return [
      svg("rect.future", { x: x(now - 0.5), width: width - x(now - 0.5), height: height - 1.3 * em, rx: 6 }),
      valueAxis(y, ...ends, left, width, em),
      named("output", 0, (y(ends[0]) + y(ends[1])) / 2, signal),
      models.map(branch),
      path("curve.output", past),
      past.map((at) => dot("output", ...at, 0.24 * em)),
      measured !== undefined && [
        path("curve.output", [...past.slice(-1), [x(now), y(measured)]]),
        dot("output", x(now), y(measured), 0.24 * em),
        x(now) + 5 * em < width && text("tick", x(now) + 2.6 * em, y(measured), "measured"),
      ],
      timeAxis(x, first, last, height - 0.5 * em, em),
    ];
  });
}

// The inputs from `low` to `high`: a plane for two and a line for one, with the set to avoid.
// Each of `pins` is an element to put at an input.
export function inputPlane({ m, low, high, avoid = [], pins = [], ticks }) {
  const [width, height] = [200, m === 1 ? 100 : 200];
  const x = scale(low, high, 22, width - 4);
  const y = m === 1 ? () => 42 : scale(low, high, height - 22, 4);
  const box = { x: x(low), y: 4, width: x(high) - x(low), height: height - 26 };
  const places = avoid.map(([a, b]) => [x(a), y(b)]);
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" },
    svg("rect.field", { ...box, rx: 6 }),
    ticks.map((value) => [
      line(value ? "grid" : "axis", x(value), box.y, x(value), box.y + box.height),
      text("tick", x(value), height - 12, minus(value)),
      m > 1 && line(value ? "grid" : "axis", x(low), y(value), x(high), y(value)),
      m > 1 && text("tick.end", 17, y(value), minus(value)),
    ]),
    named("input", width - 17, height - 11, "u1"),
    m > 1 && named("input", 0, 8, "u2"),
    svg(
      "svg",
      { ...box, viewBox: Object.values(box).join(" ") }, // It cuts off what lies outside.
      places.length === 2 && path("avoid", places),
      places.length === 1 && cross("avoid", ...places[0], 7),
    ),
  );
  for (const [[a, b], pin] of pins) {
    Object.assign(pin.style, { left: `${(100 * x(a)) / width}%`, top: `${(100 * y(b)) / height}%` });
  }
  return html("div.plane", picture, pins.map(([, pin]) => pin));
}
