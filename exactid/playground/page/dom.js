// Elements and formulas. Text only ever enters the page as text nodes.

const SPACES = {
  html: "http://www.w3.org/1999/xhtml",
  svg: "http://www.w3.org/2000/svg",
  math: "http://www.w3.org/1998/Math/MathML",
};

const present = (children) => children.flat(Infinity).filter((x) => x || x === 0);

// html("p.note", {id: "x", onclick}, ...children); the attributes may be left out.
const builder = (space) => (selector, ...children) => {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElementNS(space, tag);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (name === "style") Object.assign(element.style, value);
    else if (name === "class") classes.push(...present([value]));
    else if (value !== false && value !== undefined) element.setAttribute(name, value);
  }
  element.classList.add(...classes);
  element.append(...present(children));
  return element;
};

export const html = builder(SPACES.html);
export const svg = builder(SPACES.svg);
const ml = builder(SPACES.math);

export const byId = (id) => document.getElementById(id);
export const range = (length) => Array.from({ length }, (_, i) => i);
export const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
// From the back of a room, Python's mark for a rounded number would pass for a minus sign.
export const minus = (text) => String(text).replaceAll("-", "−").replaceAll("~", "≈");
export const point = (texts) => minus(texts.length > 1 ? `(${texts.join(", ")})` : texts[0]);
export const card = (name, title, ...body) => html(`div.card.${name}`, html("h3", title), body);

// Replaces the children, and keeps the keyboard's place.
export function fill(host, ...children) {
  const focused = host.contains(document.activeElement) && document.activeElement.id;
  host.replaceChildren(...present(children));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

// Scrolls to an element, unless it starts in the upper half of the window.
export function bringIntoView(element) {
  const { top } = element.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) element.scrollIntoView();
}

// Our own formulas: letters, words, numbers and signs, with _ and ^ for scripts and {} to group.
function parse(source) {
  const tokens = source.match(/\{[^}]*\}|[a-z]{3,}|\d+|\S/gu);
  const atom = (token) => {
    if (token[0] === "{") return ml("mrow", parse(token.slice(1, -1)));
    if (/^\d/.test(token)) return ml("mn", token);
    // Without "normal", a browser swaps a letter for one that only a math font has.
    if (/^\p{L}/u.test(token)) return ml(token.length > 1 ? "mi.word" : "mi", { mathvariant: "normal" }, token);
    return ml("mo", { stretchy: "false" }, minus(token));
  };
  const nodes = [];
  while (tokens.length) {
    const token = tokens.shift();
    const script = { _: "msub", "^": "msup" }[token];
    nodes.push(script ? ml(script, nodes.pop(), atom(tokens.shift())) : atom(token));
  }
  return nodes;
}

export const math = (source) => ml("math", parse(source));

// Our own sentences, with formulas between dollar signs. Never for what a user wrote.
export const prose = (text) => text.split("$").map((part, i) => (i % 2 ? math(part) : part));

const subscripted = (name) => name.replace(/\d+/, "_{$&}");

export function signal(name, time) {
  const kind = name[0] === "u" ? "input" : "output";
  return ml(`mrow.${kind}`, parse(subscripted(name) + (time === undefined ? "" : `(${time})`)));
}

export const signalAt = ({ signal: name, back }) => signal(name, back ? `t${back > 0 ? "-" : "+"}${Math.abs(back)}` : "t");
export const formula = (...nodes) => ml("math", nodes);

// A number as Python wrote it, such as -1/3 or ~7.05e+190.
export function number(text) {
  const [, sign, above, below] = text.match(/^(-?)(\d+)\/(\d+)$/) ?? [];
  if (below) return ml("mrow", sign && ml("mn", "−"), ml("mfrac", ml("mn", above), ml("mn", below)));
  const [digits, power] = text.split("e");
  const plain = ml("mn", minus(digits));
  if (!power) return plain;
  return ml("mrow", plain, ml("mn", "·"), ml("msup", ml("mn", "10"), ml("mn", minus(+power))));
}

// One formula for each term, so that a long equation can break across lines.
export function equation({ signal: subject, terms, rounded }, name = signalAt) {
  const parts = terms.map((term, i) => {
    const size = term.weight.replace(/^~?-?/, "");
    const sign = /^~?-/.test(term.weight) ? "−" : i > 0 && "+";
    const factor = (size !== "1" || !term.signal) && number(size);
    return formula(
      sign && ml("mo", { form: i ? "infix" : "prefix" }, sign),
      factor,
      term.signal && [factor && ml("mspace", { width: "0.15em" }), name(term)],
    );
  });
  const left = formula(name({ signal: subject, back: 0 }), ml("mo", { form: "infix" }, rounded ? "≈" : "="));
  return html("span.equation", left, parts.length ? parts : math("0"));
}

export function matrix(name, rows) {
  const equals = rows.flat().some((text) => text[0] === "~") ? "≈" : "=";
  const cells = rows.map((row) => ml("mtr", row.map((text) => ml("mtd", number(text.replace("~", ""))))));
  const body = html("span.brackets", formula(ml("mtable", cells)));
  return html("span.matrix", math(`${subscripted(name)} ${equals}`), body);
}
