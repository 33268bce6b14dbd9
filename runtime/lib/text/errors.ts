// Node's errors that have a `code`.

export function throwWithCode(error: Error & { code?: string }, code: string): never {
  error.code = code;
  throw error;
}

export const failOnArgument = (message: string): never => throwWithCode(new TypeError(message), "ERR_INVALID_ARG_TYPE");
