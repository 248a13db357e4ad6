import { testBundlers } from "../bundlers/host-suite.ts";

testBundlers([
  ["rollup", 4],
  ["webpack", 6],
  ["esbuild", 7],
  ["rolldown", 7],
  ["rspack", 7],
]);
