// Your data: a table in, and a verdict with its evidence out. Or a certificate in, to be checked.

import { ask, runsInBrowser, turns } from "./ask.js";
import { byId, card, count, fill, formula, html, math, minus, point, prose, range, signalAt } from "./dom.js";
import { rivalsFigure, signalsFigure } from "./figures.js";
import { writeLink } from "./link.js";
import { conditions, equations, matrices, rivalList, sentence } from "./parts.js";

const LARGEST_FILE = 4e6; // bytes; as base64 it must fit into a request
const LONGEST_LINKED_TABLE = 20000;
const PROMPT = "Paste a table headed like this:\n\nu1,y1\n1,4\n0,3\n-1,1.5\n1,-0.25\n\nOr drop a file anywhere:\na table, or a certificate to check.";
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

const form = byId("form");
const fields = [...form.elements].filter((field) => field.name);
const { table } = form.elements;
const newTurn = turns();

let dropped = null; // A file is read from its own bytes, as on the command line, until the table is edited.
let linked = null; // the state that the address last had

const typed = () => Object.fromEntries(fields.map((field) => [field.name, field.value]));
const filled = () => ({ ...typed(), ...(dropped && { ...dropped, table: "" }) });
const problem = (text) => html("p.problem", { role: "alert" }, sentence(text));
const waiting = (text) => html("p.waiting", text);
const keepingFlagsWhole = (text) =>
  text.split(/(-L \d+ -N \d+|--[a-z][a-z-]+|`[^`]*`)/)
    .map((part, i) => (i % 2 ? html("code", part.replaceAll("`", "")) : part.replaceAll("~", "≈")));

function setFields(values) {
  for (const field of fields) field.value = values[field.name] ?? "";
  for (const select of form.querySelectorAll("select")) select.selectedIndex = Math.max(select.selectedIndex, 0);
  setDropped(null);
}

function setDropped(file) {
  dropped = file;
  table.placeholder = file ? `${file.name} is loaded.\nType here to replace it.` : PROMPT;
}

async function remember() {
  const tooLong = (dropped && !table.value) || table.value.length > LONGEST_LINKED_TABLE;
  const state = { ...typed(), table: tooLong ? "" : table.value };
  linked = JSON.stringify(Object.entries(state).filter(([, value]) => value));
  writeLink("data", state);
  const where = (await runsInBrowser) ? "in this browser" : "on this machine";
  byId("privacy").textContent = `Your data stay ${where}. The link to this page ${tooLong ? "leaves this table out" : "holds the table"}.`;
}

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
      html("p.caution", { class: grave && "grave", "data-code": code }, html("b", "Caution: "), keepingFlagsWhole(text))),
    body,
  );
}

// Advice must not name a field that is folded away.
function unfoldFieldsNamedIn(text) {
  const folded = form.querySelector("details");
  const flags = [...folded.querySelectorAll("code")].map((code) => code.textContent);
  if (flags.some((flag) => text.includes(flag))) folded.open = true;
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

function retry(changes) {
  for (const [name, value] of Object.entries(changes)) form.elements[name].value = value;
  certify();
}

function verdictBanner(reply, asked) {
  const { verdict, cautions, grounds, meaning, theorem, notes, model, bounded, errors, bounds: [L, N] } = reply;
  const [mark, title, gloss] = VERDICTS[verdict];
  const looksRounded = cautions.some(({ code }) => code === "looks_rounded");
  const heading = verdict === "informative" && isGrave(cautions)
    ? { kind: "doubtful", mark: "!", gloss: looksRounded && !errors ? "only if the values are exact" : "but the model may mislead" }
    : { kind: verdict, mark, gloss: (bounded && WITHIN_ERRORS[verdict]) || gloss };
  const mayBeRounded = !errors && (looksRounded || grounds.includes("--error"));
  return banner(
    { ...heading, title, cautions },
    html("p", `For L = ${L}, N = ${N}. `, errors && html("b", sentence(minus(errors)))),
    html("p", keepingFlagsWhole(grounds)),
    notes.map(({ text, warning }) => html("p.note", html("b", warning ? "Warning: " : "Note: "), keepingFlagsWhole(text))),
    html(
      "div.evidence",
      theorem.rank !== null && conditions(theorem, bounded),
      html(
        "div.row",
        mayBeRounded && html("button.primary", { onclick: () => retry({ error: "auto" }) }, "Take them as rounded"),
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
function growingMap(asked, bounds, wanted) {
  const [lags, states] = bounds.map((bound) => range(6).map((i) => Math.max(bound - 3, 0) + i));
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

// A card whose content takes a question of its own.
function later(name, title, request, wanted, body) {
  const host = html("div.later", waiting("Working…"));
  ask(request, wanted).then((reply) => reply && fill(host, reply.error ? problem(reply.error) : body(reply)));
  return card(name, title, host);
}

function welcome() {
  fill(byId("findings"));
  fill(byId("verdict"), html(
    "div.story",
    html("h2", "Do your data determine the system?"),
    html("p", "Paste a table, say how large the system can be, and get a verdict with a proof. "
      + "If the values are rounded, give their error, or “auto”. To check a certificate, drop it here."),
    html("dl.legend", Object.entries(VERDICTS).map(([kind, [mark, title, gloss]]) =>
      html(`div.${kind}`, html("dt", html("span.seal", mark), title), html("dd", sentence(gloss))))),
  ));
}

function markStale(stale) {
  for (const id of ["verdict", "findings"]) {
    byId(id).inert = stale && byId("findings").hasChildNodes();
  }
}

async function certify() {
  const [asked, wanted] = [filled(), newTurn()];
  remember();
  fill(byId("checked"));
  if (!asked.binary && !asked.table.trim()) {
    markStale(false);
    return welcome();
  }
  markStale(true);
  byId("certify").textContent = "Working…";
  const reply = await ask({ ask: "verdict", form: asked }, wanted);
  byId("certify").textContent = "Certify";
  if (!reply) return;
  markStale(false);
  if (reply.error) {
    unfoldFieldsNamedIn(reply.error);
    fill(byId("findings"));
    return fill(byId("verdict"), problem(reply.error));
  }
  const { verdict, signals, runs, unexplained, model, bounds, bounded, intervals, cautions } = reply;
  const shown = signals[0].values.length;
  const marks = unexplained === null ? [] : [unexplained];
  fill(byId("verdict"), verdictBanner(reply, asked));
  unfoldFieldsNamedIn(byId("verdict").textContent);
  fill(
    byId("findings"),
    model && modelCard(reply),
    intervals.length > 0 && intervalsCard(reply),
    verdict === "not_informative" && !bounded && later("rivals.wide", "Two rivals", { ask: "rivals", form: asked }, wanted, rivalsBody),
    shown > 0 && card(
      "signals",
      count(shown, "sample") + (runs.length > 1 ? ` in ${runs.length} runs` : ""),
      signalsFigure(signals, { shown, runs, marks }),
      marks.length > 0 && html("small", "The shaded sample is the first that cannot be explained."),
    ),
    bounded
      ? growingMap(asked, bounds, wanted)
      : later("bounds", "With other bounds", { ask: "map", form: asked }, wanted,
        ({ cells }) => exactMap(cells, bounds, isGrave(cautions))),
  );
}

async function check(text, name) {
  fill(byId("checked"), waiting(`Checking ${name}…`));
  const reply = await ask({ ask: "check", text, form: filled() });
  if (reply.error) return fill(byId("checked"), problem(reply.error));
  const heading = reply.holds
    ? { kind: "informative", mark: "✓", title: "The proof holds" }
    : { kind: "inconsistent", mark: "✕", title: "The proof fails" };
  const about = { true: "It is about exactly the samples in the table.", false: "It is about other samples than those in the table." };
  fill(byId("checked"), banner({ ...heading, gloss: name }, html("p", sentence(reply.message)), html("p", html("b", about[reply.about_table]))));
}

const isCertificate = (text) => text.trimStart().startsWith("{");

export async function openFile(file) {
  const refuse = (text) => fill(byId("checked"), problem(text));
  if (file.size > LARGEST_FILE) return refuse(`the playground takes files of up to ${LARGEST_FILE / 1e6} MB; the command line takes more`);
  const reader = new FileReader();
  await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(file));
  if (reader.error) return refuse(`the browser could not read ${file.name}`);
  const content = reader.result.split("base64,")[1] ?? "";
  const reply = await ask({ ask: "open", name: file.name, content });
  if (reply.error) return refuse(reply.error);
  if (reply.text?.trim() === "") return refuse(`there is nothing in ${file.name}`);
  if (reply.text && isCertificate(reply.text)) return check(reply.text, file.name);
  table.value = reply.text ?? "";
  byId("sample").value = "";
  setDropped({ name: file.name, binary: content });
  certify();
}

export function show(state) {
  if (JSON.stringify(Object.entries(state)) === linked) return; // The view is as it was left.
  setFields(Object.keys(state).length ? state : { max_states: "4" });
  certify();
}

form.onsubmit = (event) => {
  event.preventDefault();
  if (isCertificate(table.value)) check(table.value, "the pasted certificate");
  else certify();
  if (matchMedia("(max-width: 60em)").matches) byId("checked").parentNode.scrollIntoView({ behavior: "smooth" });
};
form.oninput = ({ target }) => {
  if (!target.name) return;
  if (target === table) setDropped(null);
  newTurn();
  markStale(true); // A verdict must never stand beside a table that it is not about.
  fill(byId("checked"));
};
table.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
};
byId("choose").onclick = () => byId("file").click();
byId("file").onchange = async ({ target }) => {
  if (target.files.length) await openFile(target.files[0]);
  target.value = "";
};
byId("sample").onchange = async ({ target }) => {
  if (!target.value) return;
  const name = target.value;
  const reply = await ask({ ask: "sample", name }, newTurn());
  if (!reply) return;
  if (reply.error) return fill(byId("checked"), problem(reply.error));
  setFields(reply.form);
  certify();
};
form.addEventListener("input", ({ target }) => target === table && (byId("sample").value = ""));
