// The page's one way to the library: a local server, or Python in a worker of this browser.

import { byId, fill, html } from "./dom.js";

const PATIENCE = 60; // seconds; the local server keeps its own limit

const site = fetch("exactid-site.json", { cache: "no-cache" }).then((reply) => reply.json());
export const runsInBrowser = site.then(({ python }) => Boolean(python));

const STOPPED = "you stopped this";

function showStatus(text, fraction, stop) {
  const button = stop && html("button", { id: "stop", onclick: stop }, "Stop");
  fill(byId("status"), text, text && html("progress", { value: fraction, "aria-hidden": "true" }), button);
}

const offerToStop = (stop) => setTimeout(showStatus, 1500, "Working", undefined, stop);

// The server gives up a question when its connection closes: on Stop, and when the tab goes.
async function askServer(body) {
  const stopper = new AbortController();
  const offer = offerToStop(() => stopper.abort());
  const headers = { "Content-Type": "application/json" };
  try {
    return await (await fetch("answer", { method: "POST", headers, body, signal: stopper.signal })).json();
  } catch {
    return { error: stopper.signal.aborted ? STOPPED : "exactid does not answer. Is “exactid playground” still running?" };
  } finally {
    clearTimeout(offer);
    showStatus("");
  }
}

let worker = null;

// FLINT cannot be interrupted, so a worker that is late or broken is replaced.
function askWorker(python, request) {
  worker ??= new Worker("worker.js", { type: "module" });
  return new Promise((resolve) => {
    let timers = [];
    const finish = (reply) => {
      timers.forEach(clearTimeout);
      showStatus("");
      resolve(reply);
    };
    const giveUp = (error) => {
      worker.terminate();
      worker = null;
      finish({ error });
    };
    const late = `this was stopped after ${PATIENCE} seconds; use tighter bounds or fewer samples`;
    worker.onerror = () => giveUp("Python could not start in this browser; try a newer one");
    worker.onmessage = ({ data }) => {
      timers.forEach(clearTimeout);
      if (data.loading) showStatus(data.loading, data.fraction);
      else if (data.failure) giveUp(data.failure);
      else if (data.working) {
        showStatus("");
        timers = [offerToStop(() => giveUp(STOPPED)), setTimeout(giveUp, PATIENCE * 1000, late)];
      } else finish(JSON.parse(data.reply));
    };
    worker.postMessage({ python, request });
  });
}

let queue = Promise.resolve();

// One question at a time. One that is no longer `wanted` when its turn comes is not sent.
// Resolves to null if the answer is not wanted, and else to Python's reply, which may be {error}.
export async function ask(request, wanted = () => true) {
  const { python, example } = await site;
  if (example && request.ask === "example") return example;
  const body = JSON.stringify(request);
  queue = queue.then(() => wanted() && (python ? askWorker(python, body) : askServer(body)));
  const reply = await queue;
  return wanted() ? reply : null;
}

// Gives each call a test of whether it is still the latest.
export function turns() {
  let latest = 0;
  return () => {
    const mine = ++latest;
    return () => mine === latest;
  };
}

export async function startPython() {
  const { python } = await site;
  if (python) queue = queue.then(() => askWorker(python, "{}"));
}
