import type { Database } from "better-sqlite3";
import { DIContainer } from "prewire";
import { type DatabaseFile, openDatabase, type Transaction } from "./database.js";
import type { BankUrl, HttpBank } from "./http-bank.js";
import type { IBank, Payout } from "./payout.js";
import type { Worker } from "./worker.js";

export const container = new DIContainer()
  .registerInstance<DatabaseFile>(process.env.DATABASE_FILE ?? "out/jobs.db")
  .registerInstance<BankUrl>(process.env.BANK_URL ?? "http://127.0.0.1:8080")
  .registerSingleton<Database>(openDatabase)
  .registerSingleton<IBank, HttpBank>()
  .registerSingleton<Worker>()
  .registerScoped<Transaction>()
  .registerScoped<Payout>();
