import { appendFile, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { DataFolder, IMailer, IRepo, User } from "./ports.js";

export class FileUsers implements IRepo<User> {
  private file: string;

  constructor(folder: DataFolder) {
    this.file = join(folder, "users.jsonl");
  }

  async all(): Promise<User[]> {
    const text = await readFile(this.file, { encoding: "utf8", flag: "a+" });
    return text.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  }

  add(user: User): Promise<void> {
    return appendFile(this.file, `${JSON.stringify(user)}\n`);
  }
}

/** Holds mail back, and prints it when the container is disposed. */
export class Outbox implements IMailer {
  private queue: string[] = [];

  send(to: string, text: string): void {
    this.queue.push(`mail to ${to}: ${text}`);
  }

  dispose(): void {
    for (const mail of this.queue) console.log(mail);
  }
}
