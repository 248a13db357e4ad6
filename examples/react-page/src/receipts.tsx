import { withServices } from "prewire/react";
import { useSyncExternalStore } from "react";
import type { Till } from "./services";

function ReceiptList({ till }: { till: Till }) {
  const receipts = useSyncExternalStore(till.subscribe, till.items);
  return (
    <section>
      <h2>Receipts</h2>
      <ol>
        {receipts.map((receipt, index) => (
          <li key={index}>{receipt}</li>
        ))}
      </ol>
    </section>
  );
}

export const Receipts = withServices<{ till: Till }>()(ReceiptList);
