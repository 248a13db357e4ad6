import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DIContainer } from "prewire";
import type { FileUsers, Outbox } from "./adapters.js";
import type { DataFolder, IMailer, IRepo, IRule, RequestId, User } from "./ports.js";
import type { NotTaken, Signup, WellFormed } from "./signup.js";

const folder = await mkdtemp(join(tmpdir(), "signup-"));
const container = new DIContainer()
  .registerInstance<DataFolder>(folder)
  .registerSingleton<IRepo<User>, FileUsers>()
  .registerSingleton<IMailer, Outbox>()
  .registerSingleton<IRule, WellFormed>()
  .registerSingleton<IRule, NotTaken>()
  .registerScoped<Signup>();

for (const [index, email] of ["one@example.com", "nowhere", "one@example.com"].entries()) {
  await using scope = container.createScope().registerInstance<RequestId>(index + 1);
  console.log(await scope.get<Signup>().run(email));
}

await container.dispose();
await rm(folder, { recursive: true });
