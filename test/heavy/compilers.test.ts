import { expect, test } from "vitest";
import { testLikeTsc } from "../compilers/like-tsc-suite.js";
import { FILES, testPlugin } from "../compilers/plugin-suite.js";
import { printed, runClean } from "../compilers/support.js";
import { createProject } from "../support/project.js";

testLikeTsc([4]);
testPlugin([
  ["ttsc", 4, ["system"]],
  ["tspc", 5, ["amd", "umd"]],
  ["tspc", 6, ["system", "es2022"]],
]);

test("a TypeScript patched in place wires each call once, under prewire build and under another host", async () => {
  const patch = `const { js, tsModule } = require("ts-patch").getLiveModule("typescript.js");
delete require.cache[tsModule.modulePath];
const compile = require("node:module").prototype._compile;
require("node:module").prototype._compile = function (text, file, ...rest) {
  return compile.call(this, file === tsModule.modulePath ? js : text, file, ...rest);
};`;
  const host = `const ts = require("typescript");
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", { outDir: "hosted" }, ts.sys);
ts.createProgram(fileNames, options).emit();`;
  const project = createProject({ ...FILES, "patch.js": patch, "host.js": host }, { ts: 6, packages: ["ts-patch"] });
  await runClean(project, "node", "-r", "./patch.js", "node_modules/prewire/dist/esm/src/cli/main.js", "build");
  await runClean(project, "node", "-r", "./patch.js", "host.js");
  expect(await printed(project)).toBe("7");
  expect(project.read("hosted/main.js")).toBe(project.read("out/main.js"));
});
