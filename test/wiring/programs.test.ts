import { describe } from "vitest";
import { testPrograms } from "../support/programs.ts";
import { LIFETIMES, REGISTERING, RUN_TIME_ERRORS, SHAPES, TOKENS } from "./cases.ts";

describe("correct programs", () => testPrograms({ ...TOKENS, ...REGISTERING, ...SHAPES, ...LIFETIMES }));
describe("faults at run time", () => testPrograms(RUN_TIME_ERRORS, { options: { graph: "off" } }));
