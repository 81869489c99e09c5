// The state of a view lives in the address, after the #, which browsers send to no server.

export function readLink() {
  const [, view, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
  return { view, state: Object.fromEntries(new URLSearchParams(query)) };
}

export function writeLink(view, state) {
  const query = new URLSearchParams(Object.entries(state).filter(([, value]) => value !== ""));
  const hash = `#${view}?${query}`.replace(/\?$/, "");
  document.querySelector(`nav a[href^="#${view}"]`).href = hash; // Coming back finds it as it was.
  if (!document.getElementById(view).hidden) history.replaceState(null, "", hash);
}

// A link can hold anything.
export const wholeNumber = (text, most, otherwise = 0) =>
  (/^\d+$/.test(text) ? Math.min(Number(text), most) : otherwise);
