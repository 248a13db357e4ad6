// The domain knows neither the web framework nor prewire.
import * as v from "valibot";
import type { IConnection, Note } from "./database.js";

export type UserName = string;

export const NewNote = v.object({ text: v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(280)) });
export type NewNote = v.InferOutput<typeof NewNote>;

export class Notes {
  constructor(
    private connection: IConnection,
    private user: UserName,
  ) {}

  list(): Promise<Note[]> {
    return this.connection.select(this.user);
  }

  async find(id: number): Promise<Note | undefined> {
    return (await this.list()).find((note) => note.id === id);
  }

  add({ text }: NewNote): Promise<Note> {
    return this.connection.insert(this.user, text);
  }
}
