import { ContainerProvider, ScopeProvider } from "prewire/react";
import { useState } from "react";
import { container } from "./container";
import { Order } from "./order";
import { Receipts } from "./receipts";
import type { TableName } from "./services";

const TABLES = ["Window", "Corner", "Terrace"];

export function App() {
  const [table, setTable] = useState(TABLES[0]);
  return (
    <ContainerProvider container={container}>
      <h1>Café orders</h1>
      <p>Moving to another table settles the bill.</p>
      {TABLES.map((name) => (
        <button type="button" key={name} aria-pressed={name === table} onClick={() => setTable(name)}>
          {name}
        </button>
      ))}
      <ScopeProvider key={table} setup={(scope) => scope.registerInstance<TableName>(table)}>
        <Order />
      </ScopeProvider>
      <Receipts />
    </ContainerProvider>
  );
}
