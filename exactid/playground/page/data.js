// Your data: a table in, and a verdict with its evidence out. Or a certificate in, to be checked.

import { ask, runsInBrowser, turns } from "./ask.js";
import { bringIntoView, byId, fill } from "./dom.js";
import { checkedBanner, findings, problem, verdictBanner, waiting, welcome } from "./findings.js";
import { damage, keepForBack, writeLink } from "./link.js";
import { showProblem } from "./parts.js";

const LARGEST_FILE = 4e6; // bytes; as base64 it must fit into a request
const LONGEST_LINKED_TABLE = 20000;
const TYPING_PAUSE = 300; // milliseconds; browsers limit how often the address may change
const PROMPT = "Paste a table headed like this:\n\nu1,y1\n1,4\n0,3\n-1,1.5\n1,-0.25\n\nOr drop a file anywhere:\na table, or a certificate.";

const form = byId("form");
const fields = [...form.elements].filter((field) => field.name);
const { table } = form.elements;
const newTurn = turns();

let dropped = null; // A file is read from its own bytes, as on the command line, until the table is edited.
let linked = null; // the state that the address last had
let pause = null;

const typed = () => Object.fromEntries(fields.map((field) => [field.name, field.value]));
const filled = () => ({ ...typed(), ...(dropped && { ...dropped, table: "" }) });
const hasTable = () => Boolean(dropped || table.value.trim());
const isCertificate = (text) => text.trimStart().startsWith("{");

function setFields(values) {
  for (const field of fields) field.value = values[field.name] ?? "";
  for (const select of form.querySelectorAll("select")) select.selectedIndex = Math.max(select.selectedIndex, 0);
  const folded = form.querySelector("details");
  folded.open ||= fields.some((field) => field.value && folded.contains(field));
  setDropped(null);
}

function setDropped(file) {
  dropped = file;
  table.placeholder = file ? `${file.name} is loaded.\nType here to replace it.` : PROMPT;
}

async function remember() {
  clearTimeout(pause);
  const leftOut = (dropped && !table.value) || table.value.length > LONGEST_LINKED_TABLE;
  const { table: text, ...settings } = typed();
  // The table's length comes first and the table last, so that a link that was cut short shows it.
  const state = leftOut || !text ? settings : { characters: String(text.length), ...settings, table: text };
  linked = JSON.stringify(Object.entries(state).filter(([, value]) => value));
  writeLink("data", state, leftOut ? { table: table.value, dropped } : null);
  const where = (await runsInBrowser) ? "in this browser" : "on this machine";
  byId("privacy").textContent = `Your data stay ${where}. The link to this page ${leftOut ? "leaves this table out" : "holds the table"}.`;
}

// Call it before the table is replaced.
function keepTable() {
  remember();
  if (hasTable()) keepForBack();
}

function markStale(stale) {
  for (const id of ["verdict", "findings"]) {
    byId(id).inert = stale && byId("findings").hasChildNodes();
  }
}

function tell(id, content) {
  fill(byId(id), content);
  if (byId("problem").hidden) bringIntoView(byId(id));
}

async function certify() {
  const [asked, wanted] = [filled(), newTurn()];
  remember();
  fill(byId("checked"));
  if (!hasTable()) {
    markStale(false);
    fill(byId("findings"));
    return fill(byId("verdict"), welcome());
  }
  if (isCertificate(table.value)) return check(table.value, "the pasted certificate");
  markStale(true);
  byId("certify").textContent = "Working…";
  const reply = await ask({ ask: "verdict", form: asked }, wanted);
  byId("certify").textContent = "Certify";
  if (!reply) return;
  markStale(false);
  fill(byId("findings"), !reply.error && findings(reply, asked, wanted));
  tell("verdict", reply.error ? problem(reply.error) : verdictBanner(reply, asked));
}

async function check(text, name) {
  tell("checked", waiting(`Checking ${name}…`));
  const reply = await ask({ ask: "check", text, form: filled() });
  tell("checked", reply.error ? problem(reply.error) : checkedBanner(reply, name));
}

// A file that cannot hold data leaves the table as it is.
export async function openFile(file) {
  const refuse = (text) => tell("checked", problem(text));
  if (/^(image|audio|video)\/|\/pdf$/.test(file.type)) return refuse(`there is no table in ${file.name}: drop the numbers, as a CSV file`);
  if (file.size > LARGEST_FILE) return refuse(`the playground takes files of up to ${LARGEST_FILE / 1e6} MB: keep a part of the record`);
  const reader = new FileReader();
  await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(file));
  if (reader.error) return refuse(`the browser could not read ${file.name}`);
  const content = reader.result.split("base64,")[1] ?? "";
  const reply = await ask({ ask: "open", name: file.name, content, encoding: typed().encoding });
  if (reply.error) return refuse(reply.error);
  if (reply.text?.trim() === "") return refuse(`there is nothing in ${file.name}`);
  if (reply.text && isCertificate(reply.text)) return check(reply.text, file.name);
  keepTable();
  table.value = reply.text ?? "";
  byId("sample").value = "";
  setDropped({ name: file.name, binary: content });
  certify();
}

export function show(state, kept) {
  if (!kept && JSON.stringify(Object.entries(state)) === linked) return remember(); // as it was left
  setFields(Object.keys(state).length || kept ? { ...state, ...kept } : { max_states: "4" });
  setDropped(kept?.dropped);
  byId("sample").value = "";
  const { characters, table: _, ...settings } = state;
  const cut = characters && Number(characters) !== table.value.length
    && `this link is damaged: its table has ${table.value.length} characters, but ${characters} were shared. Ask for it again`;
  showProblem(cut || damage(settings, typed()));
  certify();
}

form.onsubmit = (event) => {
  event.preventDefault();
  showProblem(null);
  certify();
  if (!hasTable()) tell("checked", problem("the table is empty: paste one, open a file, or try a sample"));
};
form.oninput = ({ target }) => {
  if (!target.name) return;
  if (target === table) {
    setDropped(null);
    byId("sample").value = "";
  }
  newTurn();
  markStale(true); // A verdict must never stand beside a table that it is not about.
  fill(byId("checked"));
  clearTimeout(pause);
  pause = setTimeout(remember, TYPING_PAUSE);
};
form.addEventListener("focusout", remember); // so that Copy link need not wait for the pause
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
  if (reply.error) return tell("checked", problem(reply.error));
  keepTable();
  setFields(reply.form);
  certify();
};
