import type { NextFunction, Request, Response } from "express";
import * as v from "valibot";
import { NewNote, type Notes } from "../../notes/src/notes.js";

export class NotesController {
  constructor(private notes: Notes) {}

  async list(_req: Request, res: Response) {
    res.json(await this.notes.list());
  }

  async show(req: Request, res: Response, next: NextFunction) {
    const note = await this.notes.find(Number(req.params.id));
    if (note) res.json(note);
    else next();
  }

  async create(req: Request, res: Response) {
    const parsed = v.safeParse(NewNote, req.body);
    if (parsed.success) res.status(201).json(await this.notes.add(parsed.output));
    else res.status(400).json({ error: parsed.issues });
  }
}
