// Shows the view that the address names. Each has show(state, kept), and may have key(name).

import { startPython } from "./ask.js";
import * as data from "./data.js";
import { byId } from "./dom.js";
import * as example from "./example.js";
import { readLink } from "./link.js";
import { showProblem } from "./parts.js";
import * as play from "./play.js";

const VIEWS = { example, play, data };
let current;

async function route() {
  const { view, state, kept } = readLink();
  const before = current;
  current = Object.hasOwn(VIEWS, view) ? view : "example";
  for (const name of Object.keys(VIEWS)) {
    byId(name).hidden = name !== current;
    document.querySelector(`nav a[href^="#${name}"]`).ariaCurrent = name === current ? "page" : null;
  }
  if (current !== before) scrollTo(0, 0);
  showProblem(null);
  await VIEWS[current].show(state, kept);
  if (view && !Object.hasOwn(VIEWS, view)) showProblem("this link is damaged: it names no view of this page");
}

function openFile(file) {
  if (current !== "data") {
    history.pushState(null, "", document.querySelector('nav a[href^="#data"]').href);
    route();
  }
  data.openFile(file);
}

addEventListener("popstate", route); // also on following a link
addEventListener("unhandledrejection", ({ reason }) => showProblem(`the page failed: ${reason}`));

// A dropdown keeps its arrows, and whatever spells the start of one of its options.
const SPELLING_PAUSE = 1000; // milliseconds, as in browsers
let spelled = { text: "", at: 0 };

function isForDropdown({ target, key, timeStamp }) {
  if (key.length > 1) return true;
  const text = (timeStamp - spelled.at < SPELLING_PAUSE ? spelled.text : "") + key.toLowerCase();
  const spells = [...target.options].some((option) => option.text.toLowerCase().startsWith(text));
  spelled = { text: spells ? text : "", at: timeStamp };
  return spells;
}

addEventListener("keydown", (event) => {
  const typing = event.target.matches("textarea, input:not([type=range])");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("select") && isForDropdown(event)) return;
  if (VIEWS[current].key?.(event.key)) event.preventDefault();
});

for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop" && event.dataTransfer.files.length) openFile(event.dataTransfer.files[0]);
  });
}

byId("copy-link").onclick = async ({ target }) => {
  try {
    await navigator.clipboard.writeText(location.href);
    target.textContent = history.state ? "Copied, without the table" : "Copied";
  } catch {
    target.textContent = "Copy the address bar"; // Plain http has no clipboard.
  }
  setTimeout(() => (target.textContent = "Copy link"), 2500);
};

byId("unstarted").remove();
startPython();
route();
