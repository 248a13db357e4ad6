import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { root } from "../support/project.ts";

/** The sample in docs/runners.md whose first line is a comment with this file's name. */
export function documented(file) {
  const samples = fs.readFileSync(path.join(root, "docs/runners.md"), "utf8").split(/^```.*\n/m);
  return { [file]: samples.find((sample) => sample.split(/\s/)[1] === file) };
}

/** Starts a program in the project. It is ended with the test. */
export function start(project, program, args, variables = {}) {
  const env = { ...process.env, NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", ...variables };
  const child = spawn(program, args, { cwd: project.folder, env });
  const running = { output: "", done: undefined };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (running.output += data));
  running.done = new Promise((done) => child.on("close", (code) => done({ code, output: running.output.trim() })));
  onTestFinished(async () => void (child.kill(), await running.done));
  return running;
}

export const run = (...args) => start(...args).done;
export const SOON = { timeout: 90_000, interval: 200 };
