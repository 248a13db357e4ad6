import type { IBank, Job } from "./payout.js";

export type BankUrl = string;

export class HttpBank implements IBank {
  constructor(private url: BankUrl) {}

  async pay(job: Job): Promise<void> {
    const response = await fetch(this.url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(job),
      signal: AbortSignal.timeout(30_000),
    });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`the bank answered ${response.status}`);
  }
}
