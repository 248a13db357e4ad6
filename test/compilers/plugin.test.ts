import { testPlugin } from "./plugin-suite.js";

testPlugin([["ttsc", 4, ["commonjs"]]]);
