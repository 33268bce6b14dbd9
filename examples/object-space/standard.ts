import { mainWith } from "./interpreter.ts";

export const main = mainWith("standard");
