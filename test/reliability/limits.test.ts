// docs/limits.md: what is within a limit works, and what is past it is refused by name.
import { beforeAll, describe, expect, test } from "vitest";
import { BACK_ENDS } from "../support/programs.ts";
import { createProject } from "../support/project.ts";
import { withSession } from "./draw.ts";

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const takes = (type, read) => `constructor(given: ${type}) { this.depth = ${read}.depth + 1; }`;

/** The body of a class that needs `next` as it is built. */
const LINKS = {
  plain: (next) => takes(next, "given"),
  optional: (next) => takes(`${next} | undefined`, "given!"),
  collection: (next) => takes(`${next}[]`, "given[0]"),
  provider: (next) => takes(`() => ${next}`, "given()"),
  lazy: (next) => takes(`Lazy<${next}>`, "given"),
  object: (next) => takes(`{ it: ${next} }`, "given.it"),
  container: (next) => takes("DIContainer", `given.get<${next}>()`),
  inject: (next) => `given = inject<${next}>(); constructor() { this.depth = this.given.depth + 1; }`,
};

const LONGEST = 1150;

const chain = (link) => `import { DIContainer, getAsync, inject, type Lazy } from "prewire";
import { outcome } from "./outcome.js";
class C0 { depth = 1; }
${times(LONGEST - 1, (at) => `class C${at + 1} { depth: number; ${link(`C${at}`)} }`).join("\n")}
function fresh() {
  const c = new DIContainer();
  ${times(LONGEST, (at) => `c.register${at % 2 ? "Singleton" : "Transient"}<C${at}>();`).join("\n")}
  return c;
}
export const outcomes = [
  await outcome(() => fresh().get<C499>()),
  await outcome(() => getAsync<C499>(fresh())),
  await outcome(() => fresh().get<C${LONGEST - 1}>()),
  await outcome(() => getAsync<C${LONGEST - 1}>(fresh())),
];`;

// The depth of a build is the runtime's affair, and both compilers write the same calls.
describe("a chain of services", () => {
  let project;
  beforeAll(async () => {
    project = createProject({
      ...Object.fromEntries(Object.entries(LINKS).map(([name, link]) => [`src/${name}.ts`, chain(link)])),
      "src/outcome.ts": `export async function outcome(get: () => any) {
        try { return (await get()).depth; } catch (error: any) { return error.code ?? String(error); }
      }`,
    });
    expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
  });

  for (const name of Object.keys(LINKS)) {
    describe(name, () => {
      let outcomes;
      beforeAll(async () => {
        const print = `console.log(JSON.stringify((await import("./out/${name}.js")).outcomes))`;
        outcomes = JSON.parse((await project.node("--input-type=module", "-e", print)).stdout);
      });
      test("works at 500", () => expect(outcomes.slice(0, 2)).toEqual([500, 500]));
      test("is too deep at 1,150", () => expect(outcomes.slice(2)).toEqual(["too-deep", "too-deep"]));
    });
  }
});

const nest = (count, wrap, inner = "Leaf") => times(count, String).reduce(wrap, inner);
const aliases = (count, write) =>
  `type A0 = Leaf; ${times(count, (at) => `type A${at + 1} = ${write(`A${at}`)};`).join("\n")}`;
const use = (type) => `c.registerInstance<${type}>(null!); c.get<${type}>();`;
const NESTED = "nested over 100 levels deep";

/** A program, and the limit that it passes, if any. */
const SOURCES = {
  "type arguments, 90 deep": [use(nest(90, (type) => `Box<${type}>`))],
  "type arguments, 150 deep": [use(nest(150, (type) => `Box<${type}>`)), NESTED],
  "arrays, 90 deep": [use(nest(90, (type) => `${type}[]`))],
  "arrays, 400 deep": [use(nest(400, (type) => `${type}[]`)), NESTED],
  "objects, 150 deep": [use(nest(150, (type) => `{ it: ${type} }`)), NESTED],
  "providers, 150 deep": [use(nest(150, (type) => `() => ${type}`)), NESTED],
  "a type that doubles 40 times": [aliases(40, (type) => `[${type}, ${type}]`) + use("Box<A40>"), "over 5000 parts"],
  "a type with no end": [
    `const endless = <T>(it: T) => ({ next: () => endless([it]) }); const it = endless(1); ${use("Box<typeof it>")}`,
    NESTED,
  ],
  "90 aliases in a row": [`${aliases(90, String)} c.registerInstance<Leaf>({}); c.get<A90>();`],
  "300 aliases in a row": [`${aliases(300, String)} c.registerInstance<Leaf>({}); c.get<A300>();`, NESTED],
  "300 base classes": [
    `class B0 { constructor(leaf: Leaf) {} } ${times(300, (at) => `class B${at + 1} extends B${at} {}`).join("\n")}
    c.registerInstance<Leaf>({}).registerSingleton<B300>();`,
  ],
  "300 registrations in one expression": [
    `${times(300, (at) => `class F${at} {}`).join("\n")} c${times(300, (at) => `.registerSingleton<F${at}>()`).join("\n")}.get<F0>();`,
  ],
  "a lookup at the bottom of 3,000 operators": [`c.registerInstance<1>(1); c.get<1>()${" + 1".repeat(3000)};`],
  "a lookup inside 200 calls": [`c.registerInstance<2>(2); ${nest(200, (code) => `Math.abs(${code})`, "c.get<2>()")};`],
};

describe.each(BACK_ENDS)("on TypeScript %i", (ts) => {
  const head = `import { DIContainer } from "prewire"; const c = new DIContainer(); interface Leaf {} interface Box<T> { item?: T }\n`;
  const files = Object.values(SOURCES).map(([source], index) => [`src/${index}.ts`, head + source]);
  let project;
  let plan;
  beforeAll(() => {
    project = createProject(Object.fromEntries(files), { ts });
    [plan] = withSession(project, (session) => session.open());
  });

  for (const [index, [name, [, limit]]] of Object.entries(SOURCES).entries()) {
    test(name, () => {
      const file = project.at(`src/${index}.ts`);
      const reports = plan.diagnostics.flatMap((it) => (it.site.file === file ? `${it.code} ${it.message}` : []));
      if (limit) expect(reports[0]).toMatch(new RegExp(`^prewire/too-deep .*${limit}`, "s"));
      else expect([reports, plan.rewrite(file).calls.length > 1]).toEqual([[], true]);
    });
  }
});
