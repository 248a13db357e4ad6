import { DIContainer } from "prewire";
import type { IConnection, Pool, PoolSize } from "./database.js";
import type { Notes } from "./notes.js";

/** Each server adds its controller, and each request its `UserName`. */
export const createContainer = () =>
  new DIContainer()
    .registerInstance<PoolSize>(4)
    .registerSingleton<Pool>()
    .registerScoped<IConnection>((pool: Pool) => pool.connect())
    .registerScoped<Notes>();
