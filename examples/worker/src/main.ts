import { start, stop } from "prewire";
import { container } from "./container.js";
import type { Worker } from "./worker.js";

const shutdown = new AbortController();
for (const signal of ["SIGTERM", "SIGINT"]) {
  process.once(signal, () => {
    console.log("stopping");
    shutdown.abort();
  });
}

await start(container);
try {
  console.log("ready");
  await container.get<Worker>().run(shutdown.signal);
} finally {
  await stop(container);
}
console.log("stopped");
