// Loading the compiler API with `require` takes a third of the time that `import` does.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import ts = require("typescript");
export = ts;
