import { testRegister } from "./register-suite.ts";

testRegister(
  () => process.execPath,
  [
    ["module", 7],
    ["commonjs", 4],
  ],
);
