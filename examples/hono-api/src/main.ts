import { serve } from "@hono/node-server";
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { action, injectServices } from "prewire/hono";
import { createContainer } from "../../notes/src/container.js";
import { NewNote, type UserName } from "../../notes/src/notes.js";
import type { NotesController } from "./controller.js";

const container = createContainer().registerScoped<NotesController>();

const app = new Hono()
  // A real server would authenticate the user here.
  .use(injectServices(container, (scope, c) => scope.registerInstance<UserName>(c.req.header("x-user") ?? "guest")))
  .get("/notes", action<NotesController>("list"))
  .get("/notes/:id", action<NotesController>("show"))
  .post("/notes", sValidator("json", NewNote), action<NotesController>("create"));

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 3000) }, ({ port }) =>
  console.log(`http://127.0.0.1:${port}`),
);
