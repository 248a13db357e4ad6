import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

test.each([4, 7])("the declarations are clean on TypeScript %i with an old lib and no skipLibCheck", async (ts) => {
  const main = `import { DIContainer } from "prewire"; console.log(new DIContainer().registerInstance<1>(1).get<1>());`;
  const project = createProject(
    { "src/main.ts": main },
    { ts, compilerOptions: { lib: ["es2020"], skipLibCheck: false } },
  );
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
  expect((await project.node("out/main.js")).stdout).toBe("1");
});
