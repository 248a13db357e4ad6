// The services that the server adapters' tests share, and a way to serve on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import { expect, onTestFinished, vi } from "vitest";
import { createProject, root } from "../support/project.ts";

const SERVICES = `import { DIContainer, tokenOf, type Lazy, type Scope } from "prewire";
type Id = string;
interface ILine { id: Id }
interface ISecret { secret: true }
class Session {
  disposals = 0;
  cleanup = () => {};
  constructor(readonly id: Id) {}
  dispose() { this.disposals++; return this.cleanup(); }
}
type Run = (session: Session, line: ILine, ...args: unknown[]) => unknown;
class Controller {
  constructor(private session: Session, private line: ILine, private work: Run) {}
  run(...args: unknown[]) { return this.work(this.session, this.line, ...args); }
}
class SecretController { constructor(readonly secret: ISecret) {} }
class SecretHolder { constructor(readonly later: Lazy<SecretController>, readonly make: () => SecretController) {} }
class SecretWaiter { constructor(readonly line: ILine, readonly controller: SecretController) {} }
export const elsewhere = () => new DIContainer().registerInstance<ISecret>({ secret: true });
export const create = (run: Run) => new DIContainer().registerInstance<Run>(run).registerScoped<Session>()
  .registerScoped<ILine>(async (id: Id) => ({ id })).registerScoped<Controller>().registerScoped<SecretController>()
  .registerScoped<SecretHolder>().registerScoped<SecretWaiter>();
export const open = (scope: Scope, id: string) => scope.registerInstance<Id>(id).get<Session>();
export const tokens = { session: tokenOf<Session>(), controller: tokenOf<Controller>(), secret: tokenOf<SecretController>(),
  holder: tokenOf<SecretHolder>(), waiter: tokenOf<SecretWaiter>() };
`;

/** Loads a built file with Node itself, which the test runner would otherwise transform. */
export const load = (project, file) => createRequire(import.meta.url)(project.at(file));

export async function buildServices() {
  const project = createProject({ "src/services.ts": SERVICES });
  expect(await project.prewire("build")).toMatchObject({ code: 0, output: "" });
  return load(project, "out/services.js");
}

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 2 });

export function silenceErrors() {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  return logged;
}

/** Serves until the test ends. Returns the origin. */
export async function listen(listener) {
  const server = http.createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs Node until the test ends. Returns the origin that it prints. */
export async function launch(project, args, env = {}) {
  const child = spawn(process.execPath, args, { cwd: project.folder, env: { ...process.env, PORT: "0", ...env } });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const origin = /http:\/\/127\.0\.0\.1:\d+(?=\s)/;
  await until(() => expect(output).toMatch(origin));
  return output.match(origin)[0];
}

/** The samples in docs/servers.md, by the file name on their first line. */
export const SAMPLES = Object.fromEntries(
  [...fs.readFileSync(`${root}/docs/servers.md`, "utf8").matchAll(/^```ts\n\/\/ (\S+)\n([^]*?)^```/gm)].map(
    ([, name, code]) => [`src/${name}`, code],
  ),
);
