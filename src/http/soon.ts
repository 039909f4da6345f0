export type Soon<Value> = Value | Promise<Value>;

/** Goes on at once where a value is there already, since a promise costs a turn of the loop. */
export const andThen = <Value, Result>(
  value: Soon<Value>,
  next: (value: Value) => Soon<Result>,
): Soon<Result> => (value instanceof Promise ? value.then(next) : next(value));
