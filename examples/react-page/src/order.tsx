import { useService } from "prewire/react";
import { useSyncExternalStore } from "react";
import type { Bill, IMenu } from "./services";

export function Order() {
  const menu = useService<IMenu>();
  const bill = useService<Bill>();
  const ordered = useSyncExternalStore(bill.subscribe, bill.items);
  return (
    <section>
      <h2>Order for {bill.table}</h2>
      {menu.dishes.map((dish) => (
        <button type="button" key={dish.name} onClick={() => bill.add(dish)}>
          {dish.name}
        </button>
      ))}
      <p>{ordered.map((dish) => dish.name).join(", ") || "Nothing yet"}</p>
      <output>{bill.total()}</output>
    </section>
  );
}
