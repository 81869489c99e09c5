// The score of this tab. A plant counts once: its first game, if that began on an empty board.

const KEY = "exactid score";

// For each plant that has shown something: whether it `counts`, whether it was `won` unaided,
// and the `position` from which its first game may still go on.
let records = {};
try {
  records = JSON.parse(sessionStorage.getItem(KEY)) ?? {};
} catch {} // Without storage, the score lasts until the page is reloaded.

const plantOf = ({ size, plant }) => `${size} ${plant}`;
const positionOf = ({ levels, moves, hints }) => `${levels} ${moves} ${hints}`;
const isEmpty = ({ moves, hints }) => !moves.length && !hints;

// Whether playing on from here is the first game on this plant.
export function isFirstGame(state) {
  const record = records[plantOf(state)];
  return record ? record.position === positionOf(state) : isEmpty(state);
}

export function keepScore(state, hasWon) {
  if (isEmpty(state)) return;
  const record = (records[plantOf(state)] ??= { counts: state.first });
  record.position = state.first && positionOf(state);
  if (state.first) record.won = hasWon && !state.hints;
  try {
    sessionStorage.setItem(KEY, JSON.stringify(records));
  } catch {}
}

// A first game that was given up counts as played. One that is going on does not count yet.
export function tally(state, over) {
  const open = state.first && !over && records[plantOf(state)];
  const played = Object.values(records).filter((record) => record.counts && record !== open);
  return played.length ? `won ${played.filter(({ won }) => won).length} of ${played.length} unaided` : "";
}
