import assert from "node:assert/strict";
import { test } from "node:test";
import type { Database } from "better-sqlite3";
import { getAsync } from "prewire";
import { fork } from "prewire/testing";
import { container } from "./container.js";
import type { DatabaseFile } from "./database.js";
import type { IBank } from "./payout.js";
import type { Worker } from "./worker.js";

test("a payout that the bank refuses is rolled back, and the next one is committed", async () => {
  await using forked = fork(container)
    .registerInstance<DatabaseFile>(":memory:")
    .registerInstance<IBank>({ pay: async (job) => assert.ok(job.cents <= 50, "over the limit") });
  const database = await getAsync<Database>(forked);
  database.exec("INSERT INTO accounts VALUES ('shop', 100)");
  database.exec("INSERT INTO jobs (account, cents) VALUES ('shop', 60), ('shop', 30)");

  while (await forked.get<Worker>().runNext());

  assert.deepEqual(database.prepare("SELECT state FROM jobs ORDER BY id").pluck().all(), ["failed", "done"]);
  assert.equal(database.prepare("SELECT cents FROM accounts").pluck().get(), 70);
});
