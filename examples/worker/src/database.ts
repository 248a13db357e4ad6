import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import Sqlite, { type Database } from "better-sqlite3";
import { disposable } from "prewire";

export type DatabaseFile = string;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS accounts (name TEXT PRIMARY KEY, cents INTEGER NOT NULL CHECK (cents >= 0));
  CREATE TABLE IF NOT EXISTS jobs (
    id INTEGER PRIMARY KEY,
    account TEXT NOT NULL REFERENCES accounts,
    cents INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'waiting'
  );`;

export async function openDatabase(file: DatabaseFile): Promise<Database> {
  await mkdir(dirname(file), { recursive: true });
  const database = new Sqlite(file);
  database.pragma("journal_mode = WAL");
  return disposable(database.exec(SCHEMA), () => database.close());
}

/** Lasts as long as its scope. What has not been committed by then is rolled back. */
export class Transaction {
  constructor(private database: Database) {
    database.exec("BEGIN IMMEDIATE");
  }

  run(sql: string, ...values: unknown[]): void {
    this.database.prepare(sql).run(...values);
  }

  commit(): void {
    this.database.exec("COMMIT");
  }

  dispose(): void {
    if (this.database.inTransaction) this.database.exec("ROLLBACK");
  }
}
