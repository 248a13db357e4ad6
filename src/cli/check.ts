import { parseArgs } from "node:util";
import type { Diagnostic, ServiceView } from "../../transformer/index.js";
import { count, isPretty, showDiagnostic } from "../build/terminal.js";
import { UserError } from "../project/error.js";
import {
  createInspectingSession,
  diagnosticAsJson,
  inspect,
  keyOfService,
  locationOf,
  showLocation,
  unusedServices,
} from "../project/inspect.js";
import type { Session } from "../project/session.js";
import { watchSession } from "../project/watch.js";

export const usage: string = `Usage: prewire check [--json] [--watch] [-p <tsconfig>]

Reports wiring errors, and lists the registrations that nothing uses. Writes no files.
Faults in the graph are errors here, whatever the "graph" option says. Type errors are left to tsc.

Options:
  -p, --project <path>  The tsconfig, or its folder. Default: the nearest tsconfig.json
      --json            Print the result as JSON; with --watch, one line for each check
  -w, --watch           Check again on each change

Exit code: 0 no errors, 1 errors, 2 a bad option.`;

interface Result {
  services: number;
  diagnostics: Diagnostic[];
  unused: ServiceView[];
  /** Why the project could not be read. */
  failure?: string;
}

export async function run(args: string[]): Promise<number> {
  const { project, json, watch } = parseArgs({
    args,
    options: {
      project: { type: "string", short: "p" },
      json: { type: "boolean" },
      watch: { type: "boolean", short: "w" },
    },
  }).values;
  const session = createInspectingSession(project);

  function report(): number {
    const result = check(session);
    if (json) console.log(JSON.stringify(asJson(result), undefined, watch ? 0 : 2));
    else print(result, Boolean(watch));
    return hasPassed(result) ? 0 : 1;
  }

  try {
    return watch ? await watchSession(session, report) : report();
  } finally {
    session.close();
  }
}

function check(session: Session): Result {
  try {
    const inspection = inspect(session);
    const services = new Set(inspection.views.flatMap((view) => view.services.map(keyOfService))).size;
    return { services, diagnostics: inspection.diagnostics, unused: unusedServices(inspection) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { services: 0, diagnostics: [], unused: [], failure: error.message };
  }
}

const errorsIn = ({ diagnostics }: Result) => diagnostics.filter(({ severity }) => severity === "error").length;
const hasPassed = (result: Result) => !result.failure && errorsIn(result) === 0;

function asJson(result: Result): object {
  return {
    version: 1,
    ok: hasPassed(result),
    failure: result.failure ?? null,
    services: result.services,
    diagnostics: result.diagnostics.map(diagnosticAsJson),
    unused: result.unused.map(({ name, token, implementation = null, lifetime, site }) => ({
      name,
      token,
      implementation,
      lifetime,
      location: locationOf(site),
    })),
  };
}

function print(result: Result, isWatching: boolean): void {
  const { services, diagnostics, unused, failure } = result;
  const pretty = isPretty(undefined);
  if (isWatching && pretty && process.stdout.isTTY) console.clear();
  const rows = unused.map(({ name, implementation = name, site }) => {
    return `  ${showLocation(locationOf(site))} ${name}${implementation === name ? "" : ` (${implementation})`}\n`;
  });
  const errors = errorsIn(result);
  const totals = [count(errors, "error"), count(diagnostics.length - errors, "warning"), `${unused.length} unused`];
  if (failure) console.error(failure);
  else {
    for (const diagnostic of diagnostics) console.log(showDiagnostic(diagnostic, pretty).replace(/\n+$/, "\n"));
    if (rows.length > 0) console.log(`Nothing uses these registrations:\n${rows.join("")}`);
    console.log(`Checked ${count(services, "registration")}: ${totals.join(", ")}.`);
  }
  if (isWatching) console.log("Watching for file changes.\n");
}
