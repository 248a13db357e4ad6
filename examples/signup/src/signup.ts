import type { IMailer, IRepo, IRule, RequestId, User } from "./ports.js";

export class WellFormed implements IRule {
  async check(email: string): Promise<string | undefined> {
    return /^[^@\s]+@[^@\s]+$/.test(email) ? undefined : "is not an address";
  }
}

export class NotTaken implements IRule {
  constructor(private users: IRepo<User>) {}

  async check(email: string): Promise<string | undefined> {
    return (await this.users.all()).some((user) => user.email === email) ? "is taken" : undefined;
  }
}

export class Signup {
  constructor(
    private request: RequestId,
    private rules: IRule[],
    private users: IRepo<User>,
    private mailer: IMailer,
  ) {}

  async run(email: string): Promise<string> {
    for (const rule of this.rules) {
      const problem = await rule.check(email);
      if (problem) return `request ${this.request}: ${email} ${problem}`;
    }
    await this.users.add({ email });
    this.mailer.send(email, "Welcome!");
    return `request ${this.request}: ${email} signed up`;
  }
}
