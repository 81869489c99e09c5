// How advice acts on the form: words that lead to a field or a row, and steps that change them.

import { byId, html, minus } from "./dom.js";
import { keepForBack } from "./link.js";

const form = byId("form");
const { table } = form.elements;

// The table has no line numbers, so this is the way to find a row.
function selectRow(row) {
  const lines = table.value.split("\n");
  const end = lines.slice(0, row).join("\n").length;
  table.focus();
  table.setSelectionRange(end - (lines[row - 1] ?? "").length, end);
  table.scrollTop = (table.scrollHeight * (row - 0.5)) / lines.length - table.clientHeight / 2;
}

// Python names a field as “Output error” or “Output error: auto”, and a row as row 27. Each leads there.
export function withFields(text) {
  return text.split(/(“[^”]*”|\brow \d+)/).map((part) => {
    const [, row] = part.match(/^row (\d+)$/) ?? [];
    if (row && table.value) return html("button.field", { onclick: () => selectRow(Number(row)) }, part);
    const name = part.slice(1, -1).split(":")[0];
    const label = [...form.querySelectorAll("label")].find(({ firstChild }) => firstChild.data.trim() === name);
    if (!label) return part.replace(/~(?=-?\d)/g, "≈");
    label.closest("details")?.setAttribute("open", "");
    return html("button.field", { onclick: () => label.control.focus() }, part);
  });
}

// Types the changes into the form, and certifies again. Back undoes it.
export function retry(changes) {
  keepForBack();
  for (const [name, value] of Object.entries(changes)) {
    form.elements[name].value = value;
    form.elements[name].dispatchEvent(new Event("input", { bubbles: true }));
  }
  byId("results").focus({ preventScroll: true }); // The button that was pressed is about to go.
  form.requestSubmit();
}

// A step with a `row` empties that row too, which a binary file does not allow.
export function stepButton({ label, changes, row }) {
  if (row && !table.value) return null;
  const emptied = row && { table: table.value.split("\n").map((line, i) => (i === row - 1 ? "" : line)).join("\n") };
  return html("button.primary.step", { onclick: () => retry({ ...changes, ...emptied }) }, minus(label));
}
