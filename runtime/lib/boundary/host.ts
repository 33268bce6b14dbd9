// The guest's end of the calls in protocol.ts.

import { callImport, type ImportedFunction } from "../../intrinsics/imports.ts";
import { BOUNDARY_MODULE, type BoundaryCalls } from "./protocol.ts";

const ints = (name: keyof BoundaryCalls, count: number, result?: "i32" | "f64"): ImportedFunction => ({
  module: BOUNDARY_MODULE,
  name,
  params: Array<"i32">(count).fill("i32"),
  result,
});

const TAKE_NUMBER = ints("takeNumber", 0, "f64");
const TAKE_INT = ints("takeInt", 0, "i32");
const TAKE_TEXT = ints("takeText", 3);
const TAKE_BYTES = ints("takeBytes", 2, "i32");
const RETURN_BYTES = ints("returnBytes", 2);
const TAKE_HANDLE = ints("takeHandle", 0, "i32");
const BORROW = ints("borrow", 0, "i32");
const FORGET = ints("forget", 1);
const GIVE_NUMBER: ImportedFunction = { ...ints("giveNumber", 0), params: ["f64"] };
const GIVE_SPECIAL = ints("giveSpecial", 1);
const GIVE_TEXT = ints("giveText", 3);
const GIVE_BYTES = ints("giveBytes", 3);
const GIVE_HANDLE = ints("giveHandle", 2);
const GIVE_FUNCTION = ints("giveFunction", 2);
const GIVE_BORROWED = ints("giveBorrowed", 1);
const BUILD = ints("build", 2);
const HEIGHT = ints("height", 0, "i32");
const REQUEST_JOBS = ints("requestJobs", 0);
const SET_ALARM: ImportedFunction = { ...ints("setAlarm", 0), params: ["f64", "i32"] };
const FINISH = ints("finish", 1);
const CALL_HOST: ImportedFunction = { ...ints("callHost", 3, "i32"), reenters: true };

export const host: BoundaryCalls = {
  takeNumber: () => callImport(TAKE_NUMBER),
  takeInt: () => callImport(TAKE_INT),
  takeText: (address, length, isWide) => callImport(TAKE_TEXT, address, length, isWide),
  takeBytes: (address, count) => callImport(TAKE_BYTES, address, count),
  returnBytes: (address, count) => callImport(RETURN_BYTES, address, count),
  takeHandle: () => callImport(TAKE_HANDLE),
  borrow: () => callImport(BORROW),
  forget: (slot) => callImport(FORGET, slot),
  giveNumber: (value) => callImport(GIVE_NUMBER, value),
  giveSpecial: (index) => callImport(GIVE_SPECIAL, index),
  giveText: (address, length, isWide) => callImport(GIVE_TEXT, address, length, isWide),
  giveBytes: (kind, address, count) => callImport(GIVE_BYTES, kind, address, count),
  giveHandle: (slot, classId) => callImport(GIVE_HANDLE, slot, classId),
  giveFunction: (slot, type) => callImport(GIVE_FUNCTION, slot, type),
  giveBorrowed: (slot) => callImport(GIVE_BORROWED, slot),
  build: (what, count) => callImport(BUILD, what, count),
  height: () => callImport(HEIGHT),
  requestJobs: () => callImport(REQUEST_JOBS),
  setAlarm: (delay, keepsAlive) => callImport(SET_ALARM, delay, keepsAlive),
  finish: (outcome) => callImport(FINISH, outcome),
  callHost: (slot, type, start) => callImport(CALL_HOST, slot, type, start),
};
