// The state of a view lives in the address, after the #, which browsers send to no server.

let known; // The address changes before the page hears of it, and a late answer must not undo that.

// What a sentence leaves at the end of a link that stands in it. Ours never end so.
const PUNCTUATION = /[.,;:!?)\]']+$/;

// `kept` is what was too long for the address. This tab's history holds it, for Back and Reload.
export function readLink() {
  known = location.hash;
  const [, view, query] = location.hash.replace(PUNCTUATION, "").match(/^#?([^?]*)\??(.*)$/s);
  return { view, state: Object.fromEntries(new URLSearchParams(query)), kept: history.state };
}

export function writeLink(view, state, kept = null) {
  const query = new URLSearchParams(Object.entries(state).filter(([, value]) => value !== ""));
  const hash = `#${view}?${query}`.replace(/\?$/, "").replace(/\.$/, "%2E");
  document.querySelector(`nav a[href^="#${view}"]`).href = hash; // Coming back finds it as it was.
  if (document.getElementById(view).hidden || location.hash !== known) return;
  history.replaceState(kept, "", hash);
  known = location.hash;
}

// Call it before work is replaced, and Back will bring that work back.
export const keepForBack = () => history.pushState(history.state, "");

// A link can hold anything.
export const wholeNumber = (text, most, otherwise = 0) =>
  (/^\d+$/.test(text) && Number(text) <= most ? Number(text) : otherwise);

// A message that names the parts of a link that were not `taken` as they were given, or null.
export function damage(link, taken) {
  const lost = Object.keys(link).filter((name) => !Object.hasOwn(taken, name) || (link[name] && link[name] !== String(taken[name])));
  const parts = lost.map((name) => `“${name}=${link[name]}”`).join(", ");
  return parts ? `this link is damaged, so what you see is not what was shared: it says ${parts}` : null;
}
