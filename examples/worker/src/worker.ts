import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "better-sqlite3";
import type { DIContainer } from "prewire";
import type { Job, Payout } from "./payout.js";

export class Worker {
  constructor(
    private database: Database,
    private container: DIContainer,
  ) {}

  /** Looks at `signal` only between jobs, so the current one always finishes. */
  async run(signal: AbortSignal): Promise<void> {
    // Even a busy worker yields to the event loop, or it would never hear of a signal.
    while (!signal.aborted) await sleep((await this.runNext()) ? 0 : 200);
  }

  /** Whether there was a job. */
  async runNext(): Promise<boolean> {
    const job = this.database
      .prepare<[], Job>("SELECT id, account, cents FROM jobs WHERE state = 'waiting' ORDER BY id")
      .get();
    if (!job) return false;
    try {
      await using scope = this.container.createScope().registerInstance<Job>(job);
      await scope.get<Payout>().run();
      console.log(`job ${job.id} done`);
    } catch (error) {
      // The scope has ended, so this is written after the rollback.
      this.database.prepare("UPDATE jobs SET state = 'failed' WHERE id = ?").run(job.id);
      console.log(`job ${job.id} failed: ${(error as Error).message}`);
    }
    return true;
  }
}
