// Prints each case's name with "passed" or its error. Whatever React warns of goes to stderr.
import { Window } from "happy-dom";

const window = new Window();
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator as never;
// React DOM looks for a document as it loads.
const { cases, log } = await import("./stage.js");
await import("./scopes.js");
await import("./services.js");
await import("./server.js");

const { error } = console;
const results: Record<string, unknown> = {};
for (const [name, run] of Object.entries(cases)) {
  // React's streaming and browser renderers keep a context's value in the same place, so they get a process each.
  if (name.startsWith("streams") !== process.argv.includes("streams")) continue;
  log.length = 0;
  results[name] = await run().then(
    () => "passed",
    (failure) => failure.stack,
  );
  console.error = error;
}
console.log(JSON.stringify(results));
await window.happyDOM.close();
