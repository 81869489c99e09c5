// Tables and formulas that several views show.

import {
  bringIntoView, card, count, equation, formula, html, math, matrix, minus, point, prose, range, signal, signalAt,
} from "./dom.js";

const joined = (parts, word) => parts.map((part, i) => [i > 0 && word, part]);

// Beside each row, its part in a pattern, so that a reader can check it on any column.
function weightCell(pattern, row) {
  if (row.back === 0 && row.signal === pattern.signal) return html("th.weight", "= sum");
  const term = pattern.terms.find(({ signal, back }) => signal === row.signal && back === row.back);
  return html("th.weight", term && `× ${minus(term.weight)}`);
}

// In a game, `wasted` holds the times of the samples that cost one. Other repeats are free.
export function hankelCard({ depth, rank, rows, columns }, avoid, wasted = null) {
  const patterns = columns.length > 1 ? avoid?.patterns ?? [] : [];
  const newest = columns.at(-1);
  const isFree = (column) => column.new === false && wasted?.includes(column.time) === false;
  const kind = (column) => [column === newest && "newest", column.new === false && (isFree(column) ? "free" : "repeat")];
  const firstInput = rows.findIndex((row) => row.signal[0] === "u");
  const entry = (column, row, i) => {
    const known = column.entries[i];
    const isInput = row.signal[0] === "u";
    const unknown = isInput ? html("b.unknown", formula(signal(row.signal))) : "?";
    const classes = [kind(column), isInput ? "input" : "output", known === "0" && "zero"];
    const title = `${row.signal}(${column.time - row.back})`;
    return html("td", { class: classes, title }, known === null ? unknown : minus(known));
  };
  const mark = (column) => (column.new === null ? "?" : column.new ? "+1" : isFree(column) ? "free" : wasted ? "✕" : "+0");
  const table = html(
    "table.hankel",
    html("thead", html("tr", html("th", math("t")), columns.map((c) => html("th", { class: kind(c) }, c.time)),
      patterns.map(() => html("th.weight", "weight")))),
    html("tbody", rows.map((row, i) =>
      html(
        "tr",
        { class: i === firstInput && "first-input" },
        html("th", { scope: "row" }, formula(signalAt(row))),
        columns.map((column) => entry(column, row, i)),
        patterns.map((pattern) => weightCell(pattern, row)),
      ))),
    html("tfoot", html("tr", html("th", "rank"), columns.map((c) => html("td", { class: kind(c) }, mark(c))))),
  );
  const scroller = html("div.scroll", { tabindex: 0, role: "group", "aria-label": "Hankel matrix" }, table);
  requestAnimationFrame(() => (scroller.scrollLeft = scroller.scrollWidth));
  const title = [html("span", prose(`Hankel matrix $H_${depth}$`)), html("b.badge", `rank ${rank}`)];
  const note = patterns.length
    ? ["On the right: weights of the rows that add up to ", joined(patterns.map((p) => formula(signalAt({ ...p, back: 0 }))), " and "), "."]
    : `Each column is one window of ${count(depth + 1, "sample")}.`;
  const panel = card("matrix-card", title, scroller, html("small", note));
  panel.style.setProperty("--rows", rows.length + 2);
  const ems = (texts) => Math.max(1.62, ...texts.map((text) => 0.45 + 0.58 * (text ?? "").length));
  const widths = [...columns.map((c) => ems(c.entries)), ...patterns.map((p) => 1.2 + ems(p.terms.map((t) => t.weight)))];
  panel.style.setProperty("--ems", 4.6 + widths.reduce((a, b) => a + b, patterns.length ? 0 : 2));
  return panel;
}

function meter(name, have, need) {
  const met = have >= need;
  const pips = need <= 40 && range(need).map((i) => html("i", { class: i < have && "on" }));
  return html(
    "div.meter",
    { class: met && "met" },
    html("span", name),
    html("b", have > need ? `${have}, needs ${need}` : `${have} of ${need}`, met && " ✓"),
    html("span.pips", pips),
  );
}

// The two conditions of Theorem 4.
export function conditions({ depth, rank, required_rank, samples, required_samples }, bounded = false) {
  return [
    required_samples !== null && meter("samples", samples, required_samples),
    meter([bounded && "proven ", math(`rank H_{${depth}}`)], rank, required_rank),
  ];
}

export function theoremCard(theorem) {
  const { lag, states, depth } = theorem;
  const why = `The smallest system that fits has lag ${lag} and ${count(states, "state")}. `
    + `That sets the depth $L^a = ${depth}$ and both targets.`;
  return card("theorem", "Enough yet? (Theorem\u00a04)", html("div.evidence", conditions(theorem)), html("small", prose(why)));
}

export function avoidCaption(avoid) {
  const only = avoid.point && ["only ", math(avoid.point.length > 1 ? "(u_1, u_2) =" : "u_1 ="), point(avoid.point)];
  const line = avoid.line && ["the line ", equation(avoid.line, (term) => signal(term.signal))];
  return html("p.caption", only || line ? [html("b.avoid", "Avoid "), only, line] : "Nothing to avoid");
}

// Why the set to avoid is what it is.
export function advice(avoid, hankel) {
  if (!avoid.patterns.length) {
    return "The known part of the new column is already unlike any mix of the others, so every input raises the rank.";
  }
  if (hankel.columns.length === 1) return "There are no columns yet, so any input but zero raises the rank.";
  return [
    `Break ${avoid.patterns.length > 1 ? "either of these patterns" : "this pattern"}, and the rank must rise. So far, every column obeys`,
    html("br"),
    joined(avoid.patterns.map((pattern) => equation(pattern)), " and "),
  ];
}

export const equations = (model) => html("div.equations", model.equations.map((e) => equation(e)));

export const matrices = (model) =>
  html("div.matrices", Object.entries(model.matrices).map(([name, rows]) => matrix(name, rows)));

// Each rival's equations. Those that both share are said once.
export function rivalList({ models, signal: name, time }, remark) {
  remark ??= ({ says }) => [
    formula(signal(name, time)),
    says[0] === "~" ? " ≈ " : " = ",
    minus(says.replace(/^~/, "")),
  ];
  const [first, second] = models.map((model) => model.equations.map((e) => JSON.stringify(e)));
  const only = (model, keep) => ({ equations: model.equations.filter((_, i) => (first[i] !== second[i]) === keep) });
  const shared = only(models[0], false);
  return html(
    "div.rival-list",
    models.map((model, i) => [
      html(`b.rival-${i}`, i ? "◆ B" : "○ A"),
      equations(only(model, true)),
      html("span.remark", remark(model, i)),
    ]),
    shared.equations.length > 0 && [html("span.faint", "both"), equations(shared), html("span")],
  );
}

const METHODS = [
  ["shortest", "Shortest, $T$", "Online, and the window grows only as far as it must."],
  ["fixed_depth", "Fixed depth", "Online, with the longest window that the bounds allow."],
  ["persistent", "Persistent input", "Fixed beforehand, and rich enough for any system."],
];

// One lane for each method, run as far as `time`; `player` adds a lane above them.
export function race(lengths, time = Infinity, player = null) {
  const lane = (kind, name, { length, finished, wasted = [], how }) => {
    const cell = (t) =>
      html("i", { class: [t < time && "on", wasted.includes(t) && "wasted"] }, wasted.includes(t) && "✕");
    const track = html(`span.track.${kind}`, range(length).map(cell));
    track.style.setProperty("--slots", lengths.persistent);
    const total = !player ? length : finished ? `${length} ✓` : how ? `${time}/${length}` : time;
    return [html(`span.${kind}`, { title: how }, name), track, html("b", total), !player && html("small", how)];
  };
  return html(
    "div.race",
    player && lane("you", "You", player),
    METHODS.map(([key, name, how]) =>
      lane(key, prose(name), { length: lengths[key], finished: time >= lengths[key], how })),
  );
}

export function showProblem(message) {
  const problem = document.getElementById("problem");
  problem.hidden = !message;
  problem.textContent = sentence(message || "");
  if (message) bringIntoView(problem);
}

// Python's messages start in lower case, to follow "error: ".
export const sentence = (text) =>
  text.replace(/^(?!exactid|python\/)[a-z](?=[a-z ])/, (letter) => letter.toUpperCase()).replace(/[^.?]$/, "$&.");
