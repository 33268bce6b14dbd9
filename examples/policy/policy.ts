// A policy with one specializer and one override. program.ts uses both, and policy.test.ts tests them.

import { AnnotatorPolicy, type Override, type Specializer, types } from "rtypescript";

/** `specialize.tag("byField", position, name)`: a version for each constant in that field of that argument. */
const byField: Specializer = ({ argTypes, parameters: [position, name] }) => {
  const field = argTypes[position as number]?.field(name as string);
  return field?.isConstant ? [field.constant] : undefined;
};

/** Drops the calls at the level "debug", and translates the others as usual. */
const log: Override = ({ argTypes: [level], refuse }) => {
  if (!level.isConstant) refuse("the level of a log message must be a constant");
  return level.constant === "debug" ? types.undefined : undefined;
};

export default new AnnotatorPolicy({ specializers: { byField }, overrides: { log } });
