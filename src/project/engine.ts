import type { Compiler } from "../../transformer/index.js";

/** One installed TypeScript, of either kind, as far as keeping programs goes. */
export interface Engine {
  /** Reads the tsconfig afresh, and lists the files that it includes now. */
  configure(tsconfig: string): Configuration;
  close(): void;
}

export interface Configuration {
  files: readonly string[];
  /** Paths of tsconfig files, or of their folders. */
  references: string[];
  createProgram(): LiveProgram;
}

export interface LiveProgram {
  /**
   * Brings the program up to date and hands it to `use`, with the names of all its files. Only `edited` files are
   * parsed again; without that list, every import is resolved again too.
   */
  load<T>(roots: string[], edited: string[] | undefined, use: (compiler: Compiler, files: readonly string[]) => T): T;
  close(): void;
}
