import { type DIContainer, fail } from "./container.js";
import type { Entry, Key, Recipe } from "./entry.js";
import { fill, match } from "./token-text.js";

/** A form with a longer token can only come of a generic that needs an ever larger form of itself. */
const LONGEST_TOKEN = 2000;

type Close = (filled: (token: string) => string) => Recipe;

/** A child's copy of a form is a form too. */
const isForm = ({ _derivedFrom: origin }: Entry): boolean => !!origin && (!!origin._recipe._install || isForm(origin));

function serveForms(container: DIContainer, open: Entry, pattern: string, close: Close): void {
  const forms = new Map<string, Entry>();
  const find = container._find.bind(container);
  const isRegistered = () => {
    let entry = container._entries[open._recipe[0]];
    while (entry && entry !== open) entry = entry._previous;
    return entry;
  };
  container._find = (key: Key) => {
    const found = find(key);
    // An exact registration comes first, and of the open ones the last.
    if (typeof key !== "string" || (found && !isForm(found))) return found;
    if (!isRegistered()) return found;
    if (!forms.has(key)) {
      const typeArguments = match(pattern, key);
      if (!typeArguments) return found;
      if (key.length > LONGEST_TOKEN) fail("too-deep", pattern);
      const recipe = close((token) => fill(token, typeArguments));
      const previous = found?._owner === container ? found : undefined;
      forms.set(key, {
        ...open,
        _recipe: recipe,
        _make: undefined,
        _box: undefined,
        _previous: previous,
        _derivedFrom: open,
      });
    }
    return forms.get(key);
  };
}

/** An open generic. Its name and parameters are a format: see docs/format.md. */
export function generic(pattern: string, close: Close): Recipe {
  const recipe = close((token) => fill(token, []));
  recipe._install = (container) => serveForms(container, container._entries[recipe[0]]!, pattern, close);
  return recipe;
}
