import { DIContainer } from "prewire";
import type { Bill, IMenu, Till } from "./services";

const dishes = [
  { name: "Coffee", cents: 250 },
  { name: "Tea", cents: 200 },
  { name: "Cake", cents: 400 },
];

export const container = new DIContainer()
  .registerInstance<IMenu>({ dishes })
  .registerSingleton<Till>()
  .registerScoped<Bill>();
