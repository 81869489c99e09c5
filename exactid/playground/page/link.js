// The state of a view lives in the address, after the #, which browsers send to no server.

let known; // The address changes before the page hears of it, and a late answer must not undo that.

export function readLink() {
  known = location.hash;
  const [, view, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
  return { view, state: Object.fromEntries(new URLSearchParams(query)) };
}

export function writeLink(view, state) {
  const query = new URLSearchParams(Object.entries(state).filter(([, value]) => value !== ""));
  const hash = `#${view}?${query}`.replace(/\?$/, "");
  document.querySelector(`nav a[href^="#${view}"]`).href = hash; // Coming back finds it as it was.
  if (document.getElementById(view).hidden || location.hash !== known) return;
  history.replaceState(null, "", hash);
  known = location.hash;
}

// A link can hold anything.
export const wholeNumber = (text, most, otherwise = 0) =>
  (/^\d+$/.test(text) ? Math.min(Number(text), most) : otherwise);
