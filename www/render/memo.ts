// Caches for the results of pure functions.

/** Caches one result for each object, until that object is garbage-collected. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}

/** Caches one result, and computes it again when one of its dependencies, `from`, is another object. */
export class Memo<Value> {
  private from: unknown[] = [];
  private value?: Value;

  get(from: unknown[], make: () => Value): Value {
    if (from.length !== this.from.length || from.some((item, i) => item !== this.from[i])) {
      this.value = make();
      this.from = from;
    }
    return this.value!;
  }
}
