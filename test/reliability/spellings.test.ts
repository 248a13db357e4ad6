// However a type is written, it has one token, and no other type has that token.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { BACK_ENDS } from "../support/programs.ts";
import { createProject } from "../support/project.ts";
import { draw, generateAll } from "./draw.ts";
import { DECLARATIONS, IMPORTS, NAMES, speller, type } from "./type-spellings.ts";

/** Each once went wrong. A line separator in a literal was indented by `generate`. */
const REGRESSIONS = [{ literal: "a\u2028b\u2029c" }];

const types = [...new Map([...REGRESSIONS, ...draw(type, 80)].map((it) => [JSON.stringify(it), it])).values()];
const { spell, call } = speller(draw(fc.infiniteStream(fc.noBias(fc.nat(839))), 1)[0]);

/** Each way of asking must give the number that the type was registered with. */
const lookups = types.map(
  (it, index) => `{
  class ${NAMES[index % NAMES.length]}_ { constructor(readonly $pw1: ${spell(it)}) {} }
  const alone = new DIContainer()${call("registerInstance", spell(it), `${index} as never`)};
  alone${call("registerTransient", `${NAMES[index % NAMES.length]}_`)};
  shared${call("registerSingleton", `Box<${spell(it)}>`, `() => ${index} as never`)};
  rows.push(() => ({
    tokens: [tokenOf<Box<${spell(it)}>>(), tokenOf<Box<${spell(it)}>>()],
    direct: alone${call("get", spell(it))},
    injected: alone${call("get", `${NAMES[index % NAMES.length]}_`)}.$pw1,
    boxed: shared${call("get", `Box<${spell(it)}>`)},
    generic: shared${call("get", `Opener<${spell(it)}>`)}.box,
  }));
}`,
);

const FILES = {
  ...DECLARATIONS,
  "src/classes.ts": NAMES.map((name) => `export class ${name} { name = "${name}"; }`).join("\n"),
  "src/root.ts": `${IMPORTS} import type * as classes from "./classes.js";
export class Root {
  boxes: unknown[];
  constructor(readonly named: { ${NAMES.map((name) => `${name}: classes.${name}`)} }, ${types.map((it, at) => `p${at}: Box<${spell(it)}>`)}) {
    this.boxes = [${types.map((_, at) => `p${at}`)}];
  }
}`,
  "src/main.ts": `import { DIContainer, tokenOf } from "prewire"; ${IMPORTS}
import type * as classes from "./classes.js";
import { createContainer } from "./generated.js";
class Opener<T> { constructor(readonly box: Box<T>) {} }
const shared = new DIContainer().registerSingleton<Opener<any>>();
const rows: (() => unknown)[] = [];
${lookups.join("\n")}
${NAMES.map((name) => `shared.registerSingleton<classes.${name}>();`).join("\n")}
const { root } = createContainer(new Proxy({}, { get: (_, name) => name }) as never);
const namesIn = (named: object) => Object.entries(named).map(([key, { name }]) => [key, name]);
console.log(JSON.stringify({
  rows: rows.map((row) => row()),
  named: [namesIn(shared.get<{ ${NAMES.map((name) => `${name}: classes.${name}`)} }>()), namesIn(root.named)],
  inputs: root.boxes,
}));`,
};

const results = {};
beforeAll(() =>
  Promise.all(
    BACK_ENDS.map(async (ts) => {
      const project = createProject(FILES, { ts });
      const [{ text, diagnostics }] = generateAll(project, [
        { file: "src/root.ts", root: "Root", out: "src/generated.ts" },
      ]);
      expect(diagnostics).toBeUndefined();
      project.write({ "src/generated.ts": text });
      expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
      const { stdout, stderr } = await project.node("out/main.js");
      expect(stderr).toBe("");
      results[ts] = JSON.parse(stdout);
    }),
  ),
);

test("both compilers give the same tokens and names", () => expect(results[6]).toEqual(results[7]));

test("every spelling of a type finds its registration", () => {
  for (const [index, { tokens, ...found }] of results[7].rows.entries()) {
    expect(tokens[0], lookups[index]).toBe(tokens[1]);
    expect(found, lookups[index]).toEqual({ direct: index, injected: index, boxed: index, generic: index });
  }
});

test("no two types share a token, or an input of a generated container", () => {
  expect(new Set(results[7].rows.map(({ tokens }) => tokens[0])).size).toBe(types.length);
  expect(new Set(results[7].inputs).size).toBe(types.length);
});

test("any name serves for a class or a member", () => {
  const pairs = NAMES.map((name) => [name, name]).sort();
  expect(results[7].named.map((named) => named.sort())).toEqual([pairs, pairs]);
});
