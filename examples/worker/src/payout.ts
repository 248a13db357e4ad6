import type { Transaction } from "./database.js";

export interface Job {
  id: number;
  account: string;
  cents: number;
}

export interface IBank {
  pay(job: Job): Promise<void>;
}

export class Payout {
  constructor(
    private job: Job,
    private transaction: Transaction,
    private bank: IBank,
  ) {}

  async run(): Promise<void> {
    this.transaction.run("UPDATE accounts SET cents = cents - ? WHERE name = ?", this.job.cents, this.job.account);
    await this.bank.pay(this.job);
    this.transaction.run("UPDATE jobs SET state = 'done' WHERE id = ?", this.job.id);
    this.transaction.commit();
  }
}
