// An in-memory stand-in for a database driver, with the usual pool of connections.
export interface Note {
  id: number;
  owner: string;
  text: string;
}

export interface IConnection {
  select(owner: string): Promise<Note[]>;
  insert(owner: string, text: string): Promise<Note>;
  /** Gives the connection back to its pool. */
  dispose(): void;
}

export type PoolSize = number;

export class Pool {
  #rows: Note[] = [];
  #waiting: (() => void)[] = [];
  #free: number;

  constructor(size: PoolSize) {
    this.#free = size;
  }

  async connect(): Promise<IConnection> {
    if (this.#free) this.#free--;
    else await new Promise<void>((proceed) => this.#waiting.push(proceed));
    return {
      select: async (owner) => this.#rows.filter((row) => row.owner === owner),
      insert: async (owner, text) => {
        const note = { id: this.#rows.length + 1, owner, text };
        this.#rows.push(note);
        return note;
      },
      dispose: () => {
        const next = this.#waiting.shift();
        if (next) next();
        else this.#free++;
      },
    };
  }
}
