import { createRequire } from "node:module";
import * as ast from "typescript-7/ast";
import * as sync from "typescript-7/sync";
import { expect, test } from "vitest";
import { classicCompiler, createPlanner, nativeCompiler } from "../../dist/esm/transformer/index.js";
import { layOut } from "../support/programs.ts";
import { createProject, TYPESCRIPTS } from "../support/project.ts";
import { LIFETIMES, REGISTERING, SHAPES, TOKENS } from "./cases.ts";

const files = layOut({ ...TOKENS, ...REGISTERING, ...SHAPES, ...LIFETIMES });
const planOf = (compiler, { folder }) => createPlanner({}, folder).plan(compiler);

function classicPlan(version, project) {
  const ts = createRequire(import.meta.url)(TYPESCRIPTS[version]);
  const config = ts.getParsedCommandLineOfConfigFile(project.at("tsconfig.json"), {}, ts.sys);
  return planOf(classicCompiler(ts, ts.createProgram(config.fileNames, config.options)), project);
}

function nativePlan(project) {
  const api = new sync.API({ cwd: project.folder });
  try {
    const [opened] = api.createSnapshot({ openProjects: [project.at("tsconfig.json")] }).getProjects();
    return planOf(nativeCompiler({ sync, ast }, api, opened), project);
  } finally {
    api.close();
  }
}

/** All that was planned, with the folder's name taken out. */
const portable = (plan, { folder }) =>
  JSON.parse(
    JSON.stringify(plan.files.map((file) => [plan.plans.get(file).calls, plan.rewrite(file)])).replaceAll(folder, ""),
  );

test.each([4, 5, 6])("TypeScript %i gives the plan that 7 gives in another folder", (version) => {
  // 4.9 cannot parse `await using`.
  const sources = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replace("await using", "const")]),
  );
  const [classic, native] = [createProject(sources, { ts: version }), createProject(sources, { name: "else where" })];
  const expected = portable(nativePlan(native), native);
  expect(expected.flatMap(([calls]) => calls).length).toBeGreaterThan(150);
  expect(portable(classicPlan(version, classic), classic)).toEqual(expected);
});
