import { once } from "node:events";
import type { AddressInfo } from "node:net";
import express from "express";
import { action, injectServices } from "prewire/express";
import { createContainer } from "../../notes/src/container.js";
import type { UserName } from "../../notes/src/notes.js";
import type { NotesController } from "./controller.js";

const container = createContainer().registerScoped<NotesController>();

const server = express()
  .use(express.json())
  // A real server would authenticate the user here.
  .use(injectServices(container, (scope, req) => scope.registerInstance<UserName>(req.get("x-user") ?? "guest")))
  .get("/notes", action<NotesController>("list"))
  .get("/notes/:id", action<NotesController>("show"))
  .post("/notes", action<NotesController>("create"))
  .listen(Number(process.env.PORT ?? 3000), "127.0.0.1");

await once(server, "listening");
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
