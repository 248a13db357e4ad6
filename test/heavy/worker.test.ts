// examples/worker, built as its user would build it, and run on a real database.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { json } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createProject, root } from "../support/project.ts";
import { install } from "./install.ts";

const example = path.join(root, "examples/worker");
let project;

beforeAll(async () => {
  const { packages } = JSON.parse(fs.readFileSync(path.join(example, "package-lock.json"), "utf8"));
  project = createProject({}, { packages: ["@types/node"] });
  project.remove("src");
  for (const name of ["src", "package.json", "tsconfig.json"]) {
    fs.cpSync(path.join(example, name), project.at(name), { recursive: true });
  }
  for (const name of ["better-sqlite3", "@types/better-sqlite3"]) {
    project.link(name, path.join(install(`${name}@${packages[`node_modules/${name}`].version}`), name));
  }
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
});

test("its own test passes", async () => {
  const tested = await project.node("--test", "--test-reporter=tap", "out/worker.test.js");
  expect(tested).toMatchObject({ code: 0, stdout: expect.stringContaining("# pass 1") });
});

test.skipIf(process.platform === "win32")("SIGTERM lets the current job finish, and starts no other", async () => {
  const held = [];
  const bank = http.createServer(async (request, response) => {
    const { id } = await json(request);
    if (id === 3) held.push(response);
    else response.writeHead(id === 2 ? 500 : 200).end();
  });
  await once(bank.listen(0, "127.0.0.1"), "listening");
  const file = project.at("data/jobs.db");
  const env = { ...process.env, DATABASE_FILE: file, BANK_URL: `http://127.0.0.1:${bank.address().port}` };
  const worker = spawn(process.execPath, ["out/main.js"], { cwd: project.folder, env });
  onTestFinished(() => {
    worker.kill("SIGKILL");
    bank.close().closeAllConnections();
  });
  const closed = once(worker, "close");
  let output = "";
  for (const stream of [worker.stdout, worker.stderr]) stream.on("data", (text) => (output += text));
  const until = (check) => vi.waitFor(check, 60_000);
  const Sqlite = createRequire(project.at("package.json"))("better-sqlite3");

  await until(() => expect(output).toContain("ready"));
  new Sqlite(file)
    .exec("INSERT INTO accounts VALUES ('shop', 100)")
    .exec("INSERT INTO jobs (account, cents) VALUES ('shop', 1), ('shop', 2), ('shop', 4), ('shop', 8)")
    .close();
  await until(() => expect(held, output).toHaveLength(1));
  process.kill(worker.pid, "SIGTERM");
  await until(() => expect(output).toContain("stopping"));
  held[0].end();

  expect(await closed).toEqual([0, null]);
  expect(output).toBe("ready\njob 1 done\njob 2 failed: the bank answered 500\nstopping\njob 3 done\nstopped\n");
  const database = new Sqlite(file);
  const column = (sql) => database.prepare(sql).pluck().all();
  expect(column("SELECT state FROM jobs ORDER BY id")).toEqual(["done", "failed", "done", "waiting"]);
  expect(column("SELECT cents FROM accounts")).toEqual([95]);
  database.close();
});
