// The game. Its state is the plant's number and the moves; Python replays them and referees.

import { ask, turns } from "./ask.js";
import { bringIntoView, byId, card, count, fill, html, point, prose } from "./dom.js";
import { inputPlane, signalsFigure } from "./figures.js";
import { damage, keepForBack, wholeNumber, writeLink } from "./link.js";
import {
  advice, avoidCaption, conditions, equations, hankelCard, matrices, race, showProblem,
} from "./parts.js";
import { isFirstGame, keepScore, tally } from "./score.js";

const LAST_PLANT = 999999;
const MOST_MOVES = 100;
const NO_MOVE = 99;
const newTurn = turns();

let state = null; // as the player wants it
let game = null; // the referee's last reply, or null while a game is being started
let drawn = null; // the state and the game on the screen, to go back to if the referee fails

const anyPlant = () => 1 + Math.floor(Math.random() * 9999);
const taken = () => game.signals[0].values.length;
const hasWon = () => game.informative && taken() === game.lengths.shortest;
// The referee judges by the windows of the final depth, which are longer than those shown at first.
const fullWindow = () => `window of ${game.goal.depth + 1} samples`;
const freeSamples = () => (game.goal.depth > 1 ? `The first ${game.goal.depth} samples are free` : "The first sample is free");

function result() {
  const { shortest, fixed_depth: fixed, persistent } = game.lengths;
  const t = taken();
  if (!game.informative) {
    return ["You lost: all three methods have finished",
      `After ${t} samples more than one system still fits, since ${game.wasted.length} of them added nothing. Restart, and ask for a hint before each move.`];
  }
  if (hasWon()) {
    let how = "Was it luck? Guessing works on some plants; breaking the patterns works on all. Try five in a row.";
    if (!state.first) how = "It does not count in the score, which takes only your own first game on a plant. Try a new one.";
    if (state.hints) how = `You took ${count(state.hints, "hint")}. Can you find the patterns yourself?`;
    return [prose(`You won: $T = ${t}$ samples, and no experiment is shorter`), `Every ${fullWindow()} was new. ${how}`];
  }
  const against = (length, name) => `${t < length ? "beat" : t === length ? "tied with" : "lost to"} ${name} (${length})`;
  return [prose(`You lost by ${count(t - shortest, "sample")}: you took ${t}, and $T = ${shortest}$`),
    `Each ✕ is a ${fullWindow()} that was a mix of earlier ones. You ${against(fixed, "the fixed depth")} and ${against(persistent, "the persistent input")}.`];
}

function commentary() {
  if (game.over) return result();
  const [t, T] = [taken(), game.lengths.shortest];
  const title = prose(`Choose $u(${t})$`);
  if (game.avoid) return [title, [t < game.goal.depth && "This sample is free, whatever you choose. ", advice(game.avoid, game.hankel)]];
  if (t === 0) {
    return [prose(`Identify the hidden plant in $T = ${T}$ samples`), prose(
      `You know only that its lag and its number of states are at most ${game.bound}. To win, make every `
      + `${fullWindow()} new: no mix of the earlier ones. ${freeSamples()}, since no such window is complete yet.`,
    )];
  }
  const tip = "Look for a pattern that gives a bottom row of the matrix from the other rows, in every column. Then break it.";
  if (game.wasted.includes(t - 1)) {
    return [["That sample was wasted. ", title], `Its ${fullWindow()} was a mix of earlier ones, so it told you nothing new. ${tip}`];
  }
  return [title, `${standing()} ${whyFree() ?? tip}`];
}

function standing() {
  const { wasted, lengths: { shortest, persistent } } = game;
  if (!wasted.length) return "No sample wasted so far.";
  const needed = shortest + wasted.length;
  return needed > persistent ? `You need ${needed} samples, but the race ends at ${persistent}.` : `You can still finish in ${needed}.`;
}

function whyFree() {
  const [t, { goal, hankel }] = [taken(), game];
  if (t <= goal.depth) {
    return `${freeSamples()}, even if a column repeats: only a whole ${fullWindow()} counts, and the first ends at t = ${goal.depth}.`;
  }
  if (hankel.columns.at(-2)?.new === false) {
    return `The last column is a mix of the others, but free: it is only part of a ${fullWindow()}, and that was new.`;
  }
}

// Theorem 4 with the hidden plant's own numbers. Those of the data so far would be a moving target.
function goalCard() {
  const { goal, lengths, wasted } = game;
  const samples = { samples: taken(), required_samples: lengths.shortest + wasted.length };
  const why = [`$H_${goal.depth}$ has a column for each ${fullWindow()}.`];
  if (game.hankel.depth < goal.depth) why.push("The matrix shown has shorter ones for now.");
  if (wasted.length) why.push(`You need $T = ${lengths.shortest}$ samples and the ${wasted.length} wasted.`);
  return card("theorem", "Enough yet? (Theorem\u00a04)", html("div.evidence", conditions({ ...goal, ...samples })), html("small", prose(why.join(" "))));
}

function pad() {
  const { choices, avoid, inside } = game;
  const [m, onOff] = [choices[0].length, state.levels === "switch"];
  const pins = choices.map((u, i) => [u, html(
    "button.choice",
    {
      id: `choice-${i}`,
      class: [!onOff && "small", inside?.[i] && "inside"],
      "aria-label": `Apply ${point(u)}${inside?.[i] ? ", in the set to avoid" : ""}`,
      onclick: () => move(i),
    },
    onOff && u.map((x) => (x ? "on" : "off")).join(", "),
    inside?.[i] ? html("span", "✕") : onOff && html("kbd", i + 1),
  )]);
  const [low, high] = onOff ? [-0.6, 1.6] : [-2.6, 2.8];
  const ticks = [...new Set(choices.flat())];
  return card(
    "inputs",
    "Your move",
    // A single point is not drawn: its own button has the cross, and it would cover one that is near.
    inputPlane({ m, low, high, ticks, pins, avoid: avoid?.line ? avoid.points : [] }),
    html("button", { id: "hint", "aria-pressed": String(Boolean(avoid)), onclick: hint }, "Hint ", html("kbd", "H")),
    avoid ? avoidCaption(avoid) : html("p.caption.faint", "Click the next input"),
    avoid?.points.length > 0 && !inside.includes(true) && html("small.caption", "So all these buttons are safe."),
  );
}

function reveal() {
  return card(
    "model",
    game.model ? "What your data prove" : "The hidden plant",
    game.model && [equations(game.model), html("h3", "The hidden plant")],
    matrices(game.plant),
    game.isomorphic && html("small", "✓ The same system, checked exactly."),
  );
}

function draw() {
  const { signals, hankel, lengths, wasted, over } = game;
  const [t, [title, text]] = [taken(), commentary()];
  const wasPlaying = byId("game").contains(document.activeElement);
  const length = over ? t : Math.min(lengths.shortest + wasted.length, lengths.persistent);
  const frame = over ? null : [t - hankel.depth, t];
  fill(byId("commentary"), html("h2", { class: over && (hasWon() ? "won" : "lost") }, title), html("p", text));
  fill(
    byId("game"),
    html("div.column.moves", over ? reveal() : [pad(), goalCard()]),
    hankelCard(hankel, game.avoid, wasted),
    html(
      "div.column",
      card("racing", "The race", race(lengths, t, { length, wasted, finished: game.informative })),
      card("signals", "Signals", signalsFigure(signals, { shown: t, slots: length, frame, marks: wasted })),
    ),
  );
  byId("new-plant").classList.toggle("primary", over);
  if (over && wasPlaying) { // Not to a button, which one more Enter would press.
    byId("commentary").focus({ preventScroll: true });
    bringIntoView(byId("commentary"));
  }
  byId("score").textContent = [`Plant ${state.plant}`, tally(state, over)].filter(Boolean).join(" · ");
}

function remember() {
  const { size, levels, plant, moves, hints, hint } = state;
  byId("size").value = size;
  byId("levels").value = levels;
  writeLink("play", { size, levels, plant, moves: moves.join("."), hints: hints || "", hint: hint ? 1 : "" });
}

// What failed never happened. With no earlier game to go back to, it can be tried again.
function takeBack() {
  if (drawn) ({ state, game } = drawn);
  else fill(byId("commentary"), html("button.primary", { id: "try-again", onclick: () => update({}) }, "Try again"));
}

async function update(changes, complaint = null) {
  state = { ...state, ...changes };
  const { size, levels, plant, moves, hint } = state;
  remember();
  if (!drawn) fill(byId("commentary"), html("h2", "Hiding a plant…"));
  byId("game").ariaBusy = true;
  const reply = await ask({ ask: "play", size, levels, plant, moves, hint }, newTurn());
  if (!reply) return;
  byId("game").ariaBusy = false;
  if (reply.error) takeBack();
  else {
    game = reply;
    state = { ...state, moves: moves.slice(0, taken()) }; // Quick clicks may have run past the end.
    drawn = { state, game };
    keepScore(state, hasWon());
    draw();
  }
  remember();
  const impossible = reply.impossible && `this link is damaged: its move ${taken() + 1} is impossible, so the game stands before it`;
  showProblem(reply.error || complaint || impossible);
}

function start(changes, complaint) {
  const fresh = { ...state, moves: [], hints: 0, hint: false, ...changes };
  game = null;
  update({ ...fresh, first: isFirstGame(fresh) }, complaint);
}

function startAnother(changes) {
  if (state.moves.length) keepForBack();
  start(changes);
}

function move(choice) {
  if (game && !game.over && choice < game.choices.length) update({ moves: [...state.moves, choice], hint: false });
}

function hint() {
  if (game && !game.over && !state.hint) update({ hint: true, hints: state.hints + 1 });
}

export function show(link) {
  if (state && !Object.keys(link).length) return update({}); // A link to no game keeps the one in hand.
  const option = (id, otherwise) => ([...byId(id).options].some((o) => o.value === link[id]) ? link[id] : otherwise);
  const setting = {
    size: option("size", "two"),
    levels: option("levels", "switch"),
    plant: wholeNumber(link.plant, LAST_PLANT, anyPlant()),
  };
  // What is no move becomes one that no game has, and the referee stops there.
  const moves = link.moves ? link.moves.split(".", MOST_MOVES).map((text) => wholeNumber(text, NO_MOVE, NO_MOVE)) : [];
  const hint = link.hint === "1";
  const hints = Math.max(wholeNumber(link.hints, MOST_MOVES), Number(hint));
  start({ ...setting, moves, hints, hint }, damage(link, { ...setting, moves: link.moves, hints, hint: Number(hint) }));
}

export function key(name) {
  const action = /^[1-4]$/.test(name) && state.levels === "switch"
    ? () => move(name - 1)
    : { h: hint, r: byId("again").onclick, n: byId("new-plant").onclick }[name.toLowerCase()];
  action?.();
  return Boolean(action);
}

byId("again").onclick = () => startAnother({});
byId("new-plant").onclick = () => startAnother({ plant: anyPlant() });
for (const id of ["size", "levels"]) byId(id).onchange = ({ target }) => startAnother({ [id]: target.value });
