// Random types with awkward names and literals, each with many ways to write it.
import fc from "fast-check";

export const NAMES = [
  ..."__proto__ constructor toString hasOwnProperty then".split(" "),
  ..."$pw $pws $pw0 _$pw $pwm0 Größe 服务 𠮷 Config".split(" "),
];
const PIECES = [
  ..."\"'`\\<>[](){}#%;$\n\u2028é😀a",
  ..."%0|%1[]|#abcdef|, | => |${a}|*/|/*\0*/|$&".split("|"),
  " | ",
  " | null",
];
const GAPS = ["", "", "", " ", "\t", "\r\n", '/* >(" é😀 */', "// ', )\n"];

const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(""));
const key = fc.oneof(fc.constantFrom(...NAMES), text);
const byKey = (items) => items.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));

/** Two of these are the same type only if they are equal as JSON. */
export const { type } = fc.letrec((tie) => ({
  type: fc.oneof({ maxDepth: 3 }, tie("member"), tie("member"), tie("union")),
  member: fc.oneof(
    { maxDepth: 3 },
    fc.record({ literal: text }),
    fc.record({ literal: text }),
    fc.record({ name: fc.constantFrom(...NAMES), file: fc.constantFrom("one", "two") }),
    fc.record({ array: tie("type") }),
    fc.record({ pair: fc.tuple(tie("type"), tie("type")) }),
    fc.record({ tuple: fc.array(tie("type"), { maxLength: 2 }) }),
    fc.record({ takes: fc.array(tie("type"), { maxLength: 1 }), gives: tie("type") }),
    fc.record({
      object: fc
        .uniqueArray(fc.tuple(key, tie("type")), { minLength: 1, maxLength: 2, selector: ([it]) => it })
        .map(byKey),
    }),
  ),
  union: fc.record({
    union: fc
      .uniqueArray(tie("member"), { minLength: 2, maxLength: 3, selector: (it) => JSON.stringify(it) })
      .map(byKey),
  }),
}));

const declarations = NAMES.map((name, index) => `export interface ${name} { is?: ${index} }`).join("\n");

export const DECLARATIONS = {
  "src/one.ts": `${declarations}\nexport interface Pair<A, B> { a?: A; b?: B }\nexport interface Box<T> { item?: T }`,
  "src/two.ts": declarations,
  "src/barrel.ts": `export type * as one from "./one.js"; export type * as two from "./two.js";`,
};

export const IMPORTS = `import type * as barrel from "./barrel.js"; import type { Box, Pair } from "./one.js";
import type { ${NAMES} } from "./one.js"; import type { ${NAMES.map((name) => `${name} as two_${name}`)} } from "./two.js";`;

/** Writes types, another way each time, as an endless stream of numbers decides. */
export function speller(choices) {
  const pick = (...options) => options[choices.next().value % options.length];
  const gap = () => pick(...GAPS);
  const spaced = (...parts) => parts.map((part) => gap() + part).join("");
  const shuffled = (items) => pick(items, [...items].reverse());
  const escaped = (value) => [...value].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`).join("");
  const quoted = (value) => pick(JSON.stringify(value), `'${escaped(value)}'`);

  function spell(node) {
    const { literal, name, file, array, pair, tuple, takes, gives, object, union } = node;
    if (literal !== undefined) return pick(quoted(literal), `\`${escaped(literal)}\``);
    if (name) {
      const imported = file === "one" ? name : `two_${name}`;
      return pick(imported, spaced(`barrel.${file}`, ".", name), `import("./${file}.js").${name}`);
    }
    if (array) {
      const item = spell(array);
      return pick(`(${item})[]`, `(readonly (${item})[])`, `Array<${spaced(item)}>`, `ReadonlyArray<${spaced(item)}>`);
    }
    if (pair) return `Pair<${spaced(spell(pair[0]), ",", spell(pair[1]), ">")}`;
    if (tuple) return spaced("[", tuple.map(spell).join(","), "]");
    if (gives) return `((${takes.map((it) => `${pick("a", "$pw")}: ${spell(it)}`)}) => ${spaced(spell(gives), ")")}`;
    if (union) return spaced("(", pick("", "|"), shuffled(union).map(spell).join(spaced("|")), ")");
    const members = shuffled(object).map(([it, value]) => {
      return spaced(NAMES.includes(it) ? pick(it, quoted(it)) : quoted(it), ":", spell(value));
    });
    return spaced("{", members.join(pick(";", ",")), "}");
  }

  /** `.method<Type>(argument)` */
  const call = (method, written, argument = "") =>
    `${spaced(".", method)}<${spaced(written, ">")}(${spaced(argument, argument && pick("", ","), ")")}`;
  return { spell, call };
}
