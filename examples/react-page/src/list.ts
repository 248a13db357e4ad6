/** A list that `useSyncExternalStore` can follow. */
export class List<T> {
  #items: readonly T[] = [];
  #listeners = new Set<() => void>();

  items = () => this.#items;

  subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  add(item: T) {
    this.#items = [...this.#items, item];
    for (const listener of this.#listeners) listener();
  }
}
