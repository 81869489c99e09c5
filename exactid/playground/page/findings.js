// What the third view shows of an answer: the verdict's banner, and the cards below it.

import { ask } from "./ask.js";
import { card, count, fill, formula, html, math, minus, point, prose, range, signal, signalAt } from "./dom.js";
import { rivalsFigure, signalsFigure } from "./figures.js";
import { conditions, equations, matrices, rivalList, sentence } from "./parts.js";
import { retry, stepButton, withFields } from "./steps.js";

const MAP_SIDE = 6;
const MOST_ERRORS = 8; // that are tried, each half of the one before
const VERDICTS = {
  informative: ["✓", "Informative", "the data determine the system"],
  not_informative: ["…", "Not informative", "the data leave the system open"],
  inconsistent: ["✕", "Inconsistent", "no minimal system within the bounds fits"],
  undecided: ["?", "Undecided", "nothing could be proven either way"],
};
// An error bound narrows what each verdict claims.
const WITHIN_ERRORS = {
  informative: "for the smallest systems that fit within the error",
  not_informative: "for the smallest systems that fit within the error",
  inconsistent: "no system within the bounds comes within the error",
};

export const problem = (text) => html("p.problem", { role: "alert" }, withFields(sentence(text)));
export const waiting = (text) => html("p.waiting", text);
const isGrave = (cautions) => cautions.some(({ grave }) => grave);

function banner({ kind, mark, title, gloss, cautions = [] }, ...body) {
  return html(
    `div.card.banner.${kind}`,
    html(
      "h2",
      html("span.seal", { "aria-hidden": "true" }, mark),
      html("span", title, html("span.gloss", `: ${gloss}`)),
      cautions.length > 0 && html("span.tally", { class: isGrave(cautions) && "grave" }, count(cautions.length, "caution")),
    ),
    cautions.map(({ code, text, grave }) =>
      html("p.caution", { class: grave && "grave", "data-code": code }, html("b", "Caution: "), withFields(text))),
    body,
  );
}

function saveButton(what, asked) {
  const said = html("span");
  const onclick = async () => {
    fill(said, waiting(`Writing the ${what}…`));
    const reply = await ask({ ask: "save", form: asked, what });
    fill(said, reply.error && problem(reply.error));
    if (reply.error) return;
    const href = URL.createObjectURL(new Blob([reply.text], { type: "application/json" }));
    html("a", { href, download: `${what}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };
  return [html("button", { id: `save-${what}`, onclick }, `Save the ${what}`), said];
}

// Results say u₁ and y₁. This says which columns those are, unless they are called so.
function columnKey(columns) {
  if (columns.every(({ name, column }) => name === column || name === `${column}1`)) return null;
  const entry = ({ name, column }, i) => [i > 0 && ", ", formula(signal(name)), " is ", html("b", column)];
  return html("p.key", "In your table, ", columns.map(entry), ".");
}

export function verdictBanner(reply, asked) {
  const { verdict, cautions, grounds, meaning, theorem, notes, model, bounded, errors, columns, buttons, bounds: [L, N] } = reply;
  const [mark, title, gloss] = VERDICTS[verdict];
  const looksRounded = cautions.some(({ code }) => code === "looks_rounded");
  const heading = verdict === "informative" && isGrave(cautions)
    ? { kind: "doubtful", mark: "!", gloss: looksRounded && !errors ? "only if the values are exact" : "but the model may mislead" }
    : { kind: verdict, mark, gloss: (bounded && WITHIN_ERRORS[verdict]) || gloss };
  return banner(
    { ...heading, title, cautions },
    html("p", `For L = ${L}, N = ${N}. `, errors && html("b", sentence(minus(errors)))),
    html("p", withFields(grounds)),
    buttons.length > 0 && html("div.row", buttons.map(stepButton)),
    columnKey(columns),
    notes.map(({ text, warning }) => html("p.note", html("b", warning ? "Warning: " : "Note: "), withFields(text))),
    html(
      "div.evidence",
      theorem.rank !== null && conditions(theorem, bounded),
      html(
        "div.row",
        verdict !== "undecided" && saveButton("certificate", asked),
        model && saveButton("model", asked),
      ),
    ),
    html("details", html("summary", "What this means"), meaning.map((paragraph) => html("p", paragraph))),
  );
}

function modelCard({ model, runs, misfit, cautions, rounding }) {
  const { e, f } = model.matrices;
  const rounded = JSON.stringify(model.matrices).includes("~") || model.equations.some((law) => law.rounded);
  return card(
    "model.wide",
    misfit
      ? [html("span", `A model that fits: ${count(model.states, "state")}`), html("small", `output error at most ${minus(misfit)}`)]
      : `The model: ${count(model.states, "state")}`,
    isGrave(cautions) && html("b.doubt", "Read the cautions above before you use it."),
    equations(model),
    matrices(model),
    html(
      "small",
      prose(`$x(t+1) = A x(t) + B u(t)${e ? " + e" : ""}$ and $y(t) = C x(t) + D u(t)${f ? " + f" : ""}$.`),
      runs.length > 1 && prose(" $x_0$ has a column for each run."),
      rounding && ` ${sentence(rounding)}`,
      rounded && " ≈ marks what is rounded for display; the saved model is exact.",
    ),
  );
}

function intervalsCard({ intervals }) {
  const row = (term) => html(
    "tr",
    html("th", term.signal ? formula(signalAt(term)) : "constant"),
    term.ends.map((end) => html("td", minus(end))),
  );
  const law = ({ signal, terms }) => html(
    "table.intervals",
    html("tr", html("th", "in ", formula(signalAt({ signal, back: 0 }))), html("th", "from"), html("th", "to")),
    terms.map(row),
  );
  return card("wide", "Proven coefficients of every smallest system that fits", html("div.scroll.laws", intervals.map(law)));
}

function nextBody({ input, time }, columns) {
  if (!input) return html("p", "None can be advised: if the errors are this large, record again with larger inputs.");
  const setting = (value, j) => [j > 0 && ", ", html("b.input", `${columns[j].column} = ${minus(value)}`)];
  return html("p", `At t = ${time}, apply `, input.map(setting), ". Add a row with this and what you measure, and certify again.");
}

function rivalsBody(rivals) {
  return [
    html("p", `Both explain every sample. They part if the inputs go on with ${rivals.inputs.map(point).join(", ")}.`),
    rivalsFigure(rivals),
    rivalList(rivals),
  ];
}

function square({ max_lag, max_states, verdict, first_informative, doubtful }, [L, N]) {
  if (!verdict) return html("button.pending", { disabled: true, "aria-label": "Not worked out" }, "·");
  const label = `L = ${max_lag}, N = ${max_states}: ${VERDICTS[verdict][1]}${doubtful ? ", with cautions" : ""}`;
  const current = max_lag === L && max_states === N && "true";
  const onclick = () => retry({ max_lag, max_states });
  // The fields do the same from the keyboard.
  const attributes = { title: label, "aria-label": label, "aria-current": current, tabindex: -1, onclick };
  return html(`button.${doubtful ? "doubtful" : verdict}`, attributes, first_informative ?? (doubtful ? "!" : VERDICTS[verdict][0]));
}

function mapBody(cells, bounds, key) {
  const rows = Object.values(Object.groupBy(cells, (cell) => cell.max_lag));
  for (const cell of cells) cell.host = html("td", square(cell, bounds));
  return [
    html("div.scroll", html(
      "table.map",
      html("tr", html("th", math("L ∖ N")), rows[0].map((cell) => html("th", cell.max_states))),
      rows.map((row) => html("tr", html("th", row[0].max_lag), row.map((cell) => cell.host))),
    )),
    html("small", `${key}; …\u00a0not informative; ✕\u00a0inconsistent. Click a square to take its bounds.`),
  ];
}

// Cautions are worked out for the bounds in the form alone, so all squares share its grave ones.
function exactMap(cells, bounds, doubtful) {
  const marked = cells.map((cell) => ({ ...cell, doubtful: doubtful && cell.verdict === "informative" }));
  return mapBody(marked, bounds, `A number: informative from that many samples on${doubtful ? ", but see the cautions" : ""}`);
}

// With an error bound each square is a search, so a few are filled in turn, the nearest first.
function growingMap(asked, { bounds, largest_bound }, wanted) {
  const first = (bound) => Math.min(Math.max(bound - MAP_SIDE / 2, 0), largest_bound + 1 - MAP_SIDE);
  const [lags, states] = bounds.map((bound) => range(MAP_SIDE).map((i) => first(bound) + i));
  const cells = lags.flatMap((max_lag) => states.map((max_states) => ({ max_lag, max_states })));
  const body = mapBody(cells, bounds, "Each square is a verdict for the same error bounds. ✓\u00a0informative; !\u00a0informative with cautions; ?\u00a0undecided");
  const distance = (cell) => Math.abs(cell.max_lag - bounds[0]) + Math.abs(cell.max_states - bounds[1]);
  (async () => {
    for (const { host, ...at } of cells.sort((a, b) => distance(a) - distance(b))) {
      const reply = await ask({ ask: "cell", form: asked, ...at }, wanted);
      if (!reply) return;
      if (reply.error) return body[0].after(problem(reply.error));
      fill(host, square({ ...at, ...reply }, bounds));
    }
  })();
  return card("bounds", "With other bounds", body);
}

function errorRow({ bound, verdict, states, doubtful, row }) {
  const said = [VERDICTS[verdict][1], states !== null && count(states, "state"), doubtful && "with cautions", row && `but not without row ${row}`];
  return html("p.bound", html("button", { onclick: () => retry({ error: bound }) }, minus(bound)), said.filter(Boolean).join(", "));
}

// Where the advice knows no error bound that gives a sound model, a few are tried in turn, the largest first.
function otherErrors(asked, wanted) {
  const working = waiting("Working…");
  (async () => {
    for (const halvings of range(MOST_ERRORS)) {
      const reply = await ask({ ask: "error", form: asked, halvings }, wanted);
      if (!reply) return;
      working.before(reply.error ? problem(reply.error) : errorRow(reply));
      if (reply.error || reply.verdict === "inconsistent") break; // So are all smaller bounds.
    }
    working.remove();
  })();
  return card("errors.wide", "With other output errors", html("div.tried", working), html("small", withFields(
    "Click a bound to take it. The first is half the outputs’ range, and hides nearly everything. If none near your sensor’s "
    + "error gives a model, look in the plot for a wrong value or a disturbance, and keep only the rows before or after it. "
    + "Or try “Also known: an operating point”. For a dead time, raise “States at most” by one for each sample of it.",
  )));
}

// A card whose content takes a question of its own.
function later(name, title, request, wanted, body) {
  const host = html("div.later", waiting("Working…"));
  ask(request, wanted).then((reply) => reply && fill(host, reply.error ? problem(reply.error) : body(reply)));
  return card(name, title, host);
}

export function welcome() {
  return html(
    "div.story",
    html("h2", "Do your data determine the system?"),
    html("p", "Paste a table, say how large the system can be, and get a verdict with a proof. "
      + "If the values are rounded, give their error, or “auto”. To check a certificate, drop it here."),
    html("dl.legend", Object.entries(VERDICTS).map(([kind, [mark, title, gloss]]) =>
      html(`div.${kind}`, html("dt", html("span.seal", mark), title), html("dd", sentence(gloss))))),
  );
}

export function findings(reply, asked, wanted) {
  const { verdict, signals, runs, suspects, model, bounds, bounded, intervals, cautions, columns, buttons, theorem } = reply;
  const shown = signals[0].values.length;
  const more = (name, title, question, body) => later(name, title, { ask: question, form: asked }, wanted, body);
  const lacksRank = verdict === "not_informative" || (verdict === "undecided" && theorem.rank < theorem.required_rank);
  return [
    lacksRank && more("next.wide", "The next input", "next", (next) => nextBody(next, columns)),
    model && modelCard(reply),
    !buttons.length && (model ? bounded && isGrave(cautions) : !lacksRank) && otherErrors(asked, wanted),
    intervals.length > 0 && intervalsCard(reply),
    verdict === "not_informative" && !bounded && more("rivals.wide", "Two rivals", "rivals", rivalsBody),
    shown > 0 && card(
      "signals",
      [
        html("span", count(shown, "sample"), runs.length > 1 && ` in ${runs.length} runs`),
        reply.sample_time && html("small", `sample time ${minus(reply.sample_time)}`),
      ],
      signalsFigure(signals, { shown, runs, marks: suspects }),
      suspects.length > 0 && html("small", `Shaded: t = ${suspects.join(", ")}, which the verdict names.`),
    ),
    bounded
      ? growingMap(asked, reply, wanted)
      : more("bounds", "With other bounds", "map", ({ cells }) => exactMap(cells, bounds, isGrave(cautions))),
  ];
}

export function checkedBanner({ holds, message, about_table }, name) {
  const heading = holds
    ? { kind: "informative", mark: "✓", title: "The proof holds" }
    : { kind: "inconsistent", mark: "✕", title: "The proof fails" };
  const about = { true: "It is about exactly the samples in the table.", false: "It is about other samples than those in the table." };
  return banner({ ...heading, gloss: name }, html("p", sentence(message)), html("p", html("b", about[about_table])));
}
