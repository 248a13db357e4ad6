// Reading the text of a token. docs/format.md gives its grammar.

const STRING = `"(?:\\\\.|[^"\\\\])*"`;

/** Splits at each `separator` that is outside all brackets and string literals. */
export function split(text: string, separator: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: piece, index } of text.matchAll(new RegExp(`${STRING}|=>|.`, "gs"))) {
    if (!depth && index >= start && text.startsWith(separator, index)) {
      parts.push(text.slice(start, index));
      start = index + separator.length;
    }
    if ("<([{".includes(piece)) depth++;
    else if (">)]}".includes(piece)) depth--;
  }
  return [...parts, text.slice(start)];
}

/** Puts parentheses around a union, intersection or function, so that something may follow it. */
export function enclose(token: string): string {
  const isLoose = token.includes(" ") && [" | ", " & ", " => "].some((sign) => split(token, sign).length > 1);
  return isLoose ? `(${token})` : token;
}

/** The type as its user wrote it: `IRepo<User>` for `IRepo#9a2f1c<User#77c0de>`. */
export function nameOf(token: string): string {
  return token.replace(new RegExp(`(${STRING})|#[0-9a-f]{6}`, "g"), "$1");
}

/** The declarations that a token names outside its type arguments. */
export function headsOf(token: string): string[] {
  return split(token, " ").flatMap((part) => /^[^<"]*?([^\s<(["]+#[0-9a-f]{6})/.exec(part)?.[1] ?? []);
}
