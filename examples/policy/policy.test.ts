import { annotate, interpret, types } from "rtypescript";
import { expect, test } from "vitest";
import policy from "./policy.ts";
import { feet, inches, type Level, log, toMetres } from "./program.ts";

const total = (a: number, b: number): number => toMetres(feet(a)) + toMetres(inches(b)) + toMetres(feet(b));

test("each unit gets one version", () => {
  const versions = annotate(total, [types.float, types.float], { policy }).versionsOf(toMetres);
  expect(versions.map(({ key }) => key)).toEqual([["foot"], ["inch"]]);
});

test("a unit that is only known at run time gets the general version", () => {
  const either = (flag: boolean): number => toMetres(flag ? feet(1) : inches(1));
  const [version, ...others] = annotate(either, [types.boolean], { policy }).versionsOf(toMetres);
  expect([version.key, others]).toEqual([undefined, []]);
});

test("only warnings are left in the program", () => {
  const [version] = annotate(total, [types.float, types.float], { policy }).versionsOf(log);
  expect(version.argTypes[0].constant).toBe("warning");
});

test("a level must be a constant", () => {
  const logAt = (level: Level): void => log(level, "hello");
  expect(() => annotate(logAt, [types.string], { policy })).toThrow("the level of a log message must be a constant");
});

test("the result is still right", () => {
  expect(interpret(total, [10, 100], { policy })).toBeCloseTo(3.048 + 2.54 + 30.48);
});
