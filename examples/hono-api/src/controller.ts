import type { Context, Env } from "hono";
import type { NewNote, Notes } from "../../notes/src/notes.js";

export class NotesController {
  constructor(private notes: Notes) {}

  async list(c: Context) {
    return c.json(await this.notes.list());
  }

  async show(c: Context) {
    const note = await this.notes.find(Number(c.req.param("id")));
    return note ? c.json(note) : c.notFound();
  }

  async create(c: Context<Env, string, { out: { json: NewNote } }>) {
    return c.json(await this.notes.add(c.req.valid("json")), 201);
  }
}
