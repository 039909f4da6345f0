export type Soon<Value> = Value | Promise<Value>;

/** Goes on at once where a value is there already, since a promise costs a turn of the loop. */
export const andThen = <Value, Result>(
  value: Soon<Value>,
  next: (value: Value) => Soon<Result>,
): Soon<Result> => (value instanceof Promise ? value.then(next) : next(value));

/** A function that fails with what `translate` makes of the failures of `run`. */
export const rethrowing =
  <Input, Result>(
    run: (input: Input) => Soon<Result>,
    translate: (error: unknown, input: Input) => unknown,
  ) =>
  (input: Input): Soon<Result> => {
    try {
      const result = run(input);
      if (!(result instanceof Promise)) return result;
      return result.catch((error) => Promise.reject(translate(error, input)));
    } catch (error) {
      throw translate(error, input);
    }
  };
