export interface User {
  email: string;
}

export interface IRepo<T> {
  all(): Promise<T[]>;
  add(item: T): Promise<void>;
}

export interface IMailer {
  send(to: string, text: string): void;
}

export interface IRule {
  /** What is wrong with the address, if anything. */
  check(email: string): Promise<string | undefined>;
}

export type DataFolder = string;
export type RequestId = number;
