import path from "node:path";
import { describe } from "vitest";
import { testRegister, testRegisterWatch } from "../runners/register-suite.ts";
import { install } from "./install.ts";

describe.each([22, 24])("prewire/register on Node %i", (major) => {
  const node = () => path.join(install(`node@${major}`), "node/bin/node");
  testRegisterWatch(node);
  testRegister(node, [
    ["module", 7],
    ["commonjs", 7],
    ["module", 5],
  ]);
});

testRegisterWatch(() => process.execPath);
