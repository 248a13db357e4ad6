import { List } from "./list";

export type TableName = string;

export interface Dish {
  name: string;
  cents: number;
}

export interface IMenu {
  dishes: Dish[];
}

export class Till extends List<string> {}

/** What one table has ordered. It goes to the till when the table's scope ends. */
export class Bill extends List<Dish> {
  constructor(
    readonly table: TableName,
    private till: Till,
  ) {
    super();
  }

  total() {
    return `€${(this.items().reduce((sum, dish) => sum + dish.cents, 0) / 100).toFixed(2)}`;
  }

  dispose() {
    if (this.items().length) this.till.add(`${this.table} paid ${this.total()}`);
  }
}
