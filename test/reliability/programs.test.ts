// Random programs, some with faults: the check, the container, `autowire` and `generate` must all agree with a model.
import { beforeAll, describe, expect, test } from "vitest";
import { BACK_ENDS } from "../support/programs.ts";
import { createProject } from "../support/project.ts";
import { draw, generateAll } from "./draw.ts";
import { explore, modelOf } from "./program-model.ts";
import { autowiredSource, byHandSource, MADE, presentIn, program, servicesSource } from "./program-source.ts";

const CHECKED_AS = { missing: "missing", circular: "circular", "no-scope": "captive" };

const programs = draw(program, 60).map((services, index) => {
  const names = presentIn(services).map((at) => `s${at}`);
  const expected = explore(names, [new Map(), new Map()], modelOf(services));
  const source = servicesSource(services);
  return { services, index, names, expected, source, isSound: !expected.errors.length };
});
const sound = programs.filter(({ isSound }) => isSound);
const faulty = programs.filter(({ isSound }) => !isSound);

const RUNNER = `import { disposed } from "./out/made.js";
const results = [];
for (const [index, names, ways] of ${JSON.stringify(programs.map((it) => [it.index, it.names, it.isSound ? ["by-hand", "autowired", "generated"] : ["by-hand"]]))}) {
  results[index] = {};
  for (const way of ways) {
    const { createContainer, getters } = await import("./out/" + index + "/" + way + ".js");
    const container = createContainer({});
    const scopes = [container.createScope(), container.createScope()];
    const seen = (${explore})(names, scopes, (scope, name) => (getters ? getters[name](scope) : scope[name]));
    for (const owner of [...scopes, container]) await owner.dispose();
    results[index][way] = { ...seen, disposed: disposed.splice(0) };
  }
}
console.log(JSON.stringify(results));`;

const codesIn = (diagnostics) => [...new Set(diagnostics.map(({ code }) => code.replace("prewire/", "")))].sort();

async function buildAndRun(ts) {
  const project = createProject({ "src/made.ts": MADE, "run.js": RUNNER }, { ts, options: { graph: "warn" } });
  const file = ({ index }, name) => `src/${index}/${name}.ts`;
  for (const each of programs) project.write({ [file(each, "services")]: each.source });
  const targets = programs.map((it) => ({ file: file(it, "services"), root: "Roots", out: file(it, "generated") }));
  const generated = generateAll(project, targets);
  for (const each of programs) project.write({ [file(each, "by-hand")]: byHandSource(each.services) });
  for (const each of sound) {
    const { text, diagnostics } = generated[each.index];
    expect(diagnostics, each.source).toBeUndefined();
    project.write({ [file(each, "autowired")]: autowiredSource(each.services), [file(each, "generated")]: text });
  }

  const built = await project.prewire("build");
  expect(built.code, built.output).toBe(0);
  const warnings = [...built.output.matchAll(/^src\/(\d+)\/\S+ warning (\S+):/gm)];
  const ran = await project.node("run.js");
  expect(ran.stderr).toBe("");
  return JSON.parse(ran.stdout).map((runs, index) => ({
    runs,
    reported: codesIn(warnings.flatMap(([, folder, code]) => (Number(folder) === index ? { code } : []))),
    refused: codesIn(generated[index].diagnostics ?? []),
    text: generated[index].text,
  }));
}

const results = {};
beforeAll(() => Promise.all(BACK_ENDS.map(async (ts) => (results[ts] = await buildAndRun(ts)))));

test("the draw has sound programs and every kind of fault", () => {
  expect(sound.length).toBeGreaterThan(programs.length / 4);
  expect(new Set(faulty.flatMap(({ expected }) => expected.errors))).toEqual(new Set(Object.keys(CHECKED_AS)));
});

test("both compilers report, wire and generate alike", () => expect(results[6]).toEqual(results[7]));

describe("against the model", () => {
  test("a sound program passes the check, and is wired and disposed alike in all three ways", () => {
    for (const { index, expected, source } of sound) {
      const { runs, reported } = results[7][index];
      const same = { ...expected, disposed: runs["by-hand"].disposed };
      expect(reported, source).toEqual([]);
      expect(runs, source).toEqual({ "by-hand": same, autowired: same, generated: same });
    }
  });

  // One fault can hide another from a run, but not from the check.
  test("a faulty program throws, and only what the check has reported", () => {
    for (const { index, source } of faulty) {
      const { runs, reported, refused } = results[7][index];
      const thrown = runs["by-hand"].errors.map((code) => CHECKED_AS[code] ?? code);
      expect(thrown, source).not.toEqual([]);
      expect(reported, source).toEqual(expect.arrayContaining(thrown));
      // What nothing provides is an input of a generated container.
      expect(refused, source).toEqual(reported.filter((code) => code !== "missing"));
    }
  });
});
