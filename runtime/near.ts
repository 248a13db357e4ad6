/** How many characters must be added, dropped or changed to turn one text into the other. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let line = 0; line < from.length; line++) {
    const next = [line + 1];
    for (let at = 0; at < to.length; at++) {
      next.push(Math.min(next[at]! + 1, row[at + 1]! + 1, row[at]! + (from[line] === to[at] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length]!;
}

/** The name that `wanted` is most likely a slip for, if any is close. */
export function nearest(wanted: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = wanted.length < 4 ? 0 : wanted.length < 7 ? 1 : 2;
  for (const name of names) {
    if (name === wanted || Math.abs(name.length - wanted.length) > limit) continue;
    const apart = distance(wanted.toLowerCase(), name.toLowerCase());
    if (apart <= limit) [best, limit] = [name, apart - 1];
  }
  return best;
}
