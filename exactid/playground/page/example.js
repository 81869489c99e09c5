// The paper's example: an opening, two scenes for each sample, and the result.

import { ask, turns } from "./ask.js";
import { byId, card, count, fill, html, math, point, prose, range } from "./dom.js";
import { inputPlane, rivalsFigure, signalsFigure } from "./figures.js";
import { damage, wholeNumber, writeLink } from "./link.js";
import {
  advice, avoidCaption, equations, hankelCard, matrices, race, rivalList, showProblem, theoremCard,
} from "./parts.js";

const newTurn = turns();

let example = null;
let step = 0;

const lastStep = () => example.scenes.length + 1;

function opening() {
  const { shortest, persistent } = example.lengths;
  return ["How few samples pin down an unknown linear system?",
    `The classical recipe takes ${persistent} samples of this one. Choosing each input from what has been seen takes `
    + `${shortest}, and no experiment can be shorter. Step through it, one sample at a time.`];
}

function introduction() {
  const { bounds: [L, N], signals, lengths } = example;
  const shown = signals[0].values.length;
  const item = (title, text) => html("li", html("b", title, " "), prose(text));
  return [
    html(
      "div.column",
      card(
        "setting",
        "The hidden system",
        html("p.law", math("x(t+1) = A x(t) + B u(t)"), html("br"), math("y(t) = C x(t) + D u(t)")),
        html("p", prose(
          "We choose two inputs $u$ and measure two outputs $y$, without noise. We know only two bounds: it has at most "
          + `$N = ${N}$ states, and its lag is at most $L = ${L}$. The lag is how many samples it takes to work out the state.`,
        )),
      ),
      card("signals", "All that we will measure", signalsFigure(signals, { shown })),
    ),
    card("idea", "The idea", html(
      "ol",
      item("Slide a window along the signals.", "Each place gives one column of a Hankel matrix $H$."),
      item("Columns can be mixed.", "The system is linear, so any mix of them is a window that it could also make."),
      item("Make every column new.", "The inputs that might add nothing lie on a line at most. Pick any other, and the rank rises."),
      item("Stop at full rank.", "Then the columns span all that the system can do, and no rival fits."),
    )),
    card("lengths", "Samples needed", race(lengths), html("button.primary", { onclick: () => go(1) }, "Start →")),
  ];
}

function choosing(scene) {
  const { time, avoid, hankel } = scene;
  const deeper = time > 0 && hankel.depth > example.scenes[2 * time - 1].hankel.depth;
  return [prose(`Which input should $u(${time})$ be?`), [
    deeper && `No input is sure to add rank at depth ${hankel.depth - 1} any more, so the window grows by a sample, and makes a taller matrix. `,
    time === 0 && "We start at depth 0, where a window is a single sample. ",
    advice(avoid, hankel),
  ]];
}

function measuring({ time, input, output, inside, survive, hankel }) {
  const before = example.scenes[2 * time].hankel.rank;
  const ruledOut = ["A", "B"].filter((_, i) => !survive[i]);
  const fate = ["Both rivals survive this sample.", `The sample rules out rival ${ruledOut[0]}.`,
    "The sample rules out both rivals."][ruledOut.length];
  const why = inside
    ? "The paper’s input lies in the set to avoid, and was lucky: the output made the column new. Avoiding the set is enough, but not needed."
    : "The input was outside the set to avoid, so the rank had to rise, whatever the output.";
  const isLast = 2 * time + 2 === example.scenes.length;
  const outlook = isLast ? "Both conditions of Theorem 4 now hold, so the data are informative: stop." : ruledOut.length ? "But other rivals still fit." : "";
  return [
    [math(`u(${time}) = ${point(input)}`), " gives ", math(`y(${time}) = ${point(output)}`),
      `, and the rank goes from ${before} to ${hankel.rank}`],
    `${why} ${fate} ${outlook}`,
  ];
}

function closing() {
  const { shortest, persistent } = example.lengths;
  const { depth, rank, states } = example.scenes.at(-1).theorem;
  return [`Informative after ${shortest} samples instead of ${persistent}, with a proof`, prose(
    `A window is fixed by ${count(states, "state")} and ${rank - states} input values, so at rank ${rank} the columns span every `
    + `window that this system can make. A rival must make them all too. The bounds leave it a lag of at most ${depth}, so `
    + "those windows test all its equations: it responds to inputs as this system does.",
  )];
}

function avoidCard({ avoid, input, measured }) {
  const pins = measured ? [[input.map(Number), html("span.chosen", html("b", "chosen"))]] : [];
  const ticks = range(6).map((i) => i - 2);
  return card(
    "inputs",
    "Inputs to avoid",
    inputPlane({ m: 2, low: -2.7, high: 3.9, ticks, avoid: avoid.points, pins }),
    avoidCaption(avoid),
  );
}

function rivalsCard({ rivals, measured, survive, time }, slots) {
  const channel = example.signals.find((signal) => signal.name === rivals.signal);
  const fate = (_, i) => html("b", { class: !survive[i] && "avoid" }, survive[i] ? "✓ still fits" : "✕ ruled out");
  const title = measured
    ? "What the rivals predicted"
    : [html("span", "Two rivals that still fit"), html("small", math("u ="), rivals.inputs.map(point).join(", "), " parts them")];
  return card(
    "rivals",
    title,
    rivalsFigure(rivals, { slots, measured: measured ? channel.values[time] : undefined }),
    rivalList(rivals, measured ? fate : null),
  );
}

function board(done) {
  const { scenes, signals, model, lengths, isomorphic } = example;
  const scene = scenes[step - 1 - done];
  const { time, hankel, measured } = scene;
  const slots = signals[0].values.length;
  const frame = [time - hankel.depth, time];
  return [
    html(
      "div.column",
      card("signals", "Signals", signalsFigure(signals, { shown: time + measured, slots, frame })),
      done
        ? card("model", "The one system that is left", equations(model), matrices(model),
          isomorphic && html("small", "✓ It is the true system up to a change of basis, checked exactly."))
        : rivalsCard(scene, slots),
    ),
    hankelCard(hankel, measured ? null : scene.avoid),
    html(
      "div.column",
      done
        ? card("lengths", "Samples needed", race(lengths), html("a.button.primary", { href: "#play" }, "Now you try →"))
        : avoidCard(scene),
      theoremCard(scene.theorem),
    ),
  ];
}

function draw() {
  const [scene, done] = [example.scenes[step - 1], step === lastStep()];
  const [title, text] = step === 0 ? opening() : done ? closing() : (scene.measured ? measuring : choosing)(scene);
  fill(byId("story"), html("h2", title), html("p", text));
  fill(byId("scene"), step === 0 ? introduction() : board(done));
  Object.assign(byId("step"), { max: lastStep(), value: step });
  byId("back").ariaDisabled = step === 0;
  byId("next").ariaDisabled = done;
}

function go(to) {
  if (!example) return;
  step = Math.min(Math.max(to, 0), lastStep());
  writeLink("example", { step: step || "" });
  draw();
}

export async function show(state) {
  const reply = example ?? await ask({ ask: "example" }, newTurn());
  if (!reply) return;
  if (reply.error) return showProblem(reply.error);
  example = reply;
  go(wholeNumber(state.step, Infinity));
  showProblem(damage(state, { step }));
}

// A presenter's remote sends the page keys.
export function key(name) {
  const move = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1, End: Infinity, Home: -Infinity }[name];
  if (move) go(step + move);
  return Boolean(move);
}

byId("back").onclick = () => go(step - 1);
byId("next").onclick = () => go(step + 1);
byId("step").oninput = ({ target }) => go(Number(target.value));
