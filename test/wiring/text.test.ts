import { expect, test } from "vitest";
import { createSession } from "../../dist/esm/src/project/session.js";
import { layOut } from "../support/programs.ts";
import { createProject, root } from "../support/project.ts";
import { LIFETIMES, REGISTERING, SHAPES, TOKENS } from "./cases.ts";

test("rewritten text adds no type error, for hosts that check it", async () => {
  const files = layOut({ ...TOKENS, ...REGISTERING, ...SHAPES, ...LIFETIMES });
  const project = createProject(files, { compilerOptions: { noUnusedParameters: true, noEmit: true } });
  const errors = async () =>
    (await project.node(`${root}/node_modules/typescript-7/bin/tsc`)).stdout.replace(/,\d+\)/g, ")");
  const before = await errors();

  const session = createSession({ folder: project.folder });
  const rewritten = Object.entries(files).map(([file, text]) => [
    file,
    session.transform(project.at(file), text)?.code ?? text,
  ]);
  session.close();
  project.write(Object.fromEntries(rewritten));
  expect(rewritten.map(([, text]) => text).join()).toContain("IClock#");
  expect(await errors()).toBe(before);
});
