// node:path, for POSIX. On Windows the module has other functions, which are refused.

import path from "node:path";
import { fatal } from "../io/fatal.ts";
import { byName } from "../pairs.ts";
import { checkedText, failOnType } from "./errors.ts";

interface Parts {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}

const isAbsolute = (given: unknown): boolean => checkedText(given, "path").startsWith("/");

/** Without `.`, and with `..` only at the start of a relative path. */
function stepsOf(text: string): string[] {
  const steps: string[] = [];
  for (const step of text.split("/")) {
    if (step === "" || step === ".") continue;
    if (step !== "..") steps.push(step);
    else if (steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (!isAbsolute(text)) steps.push(step);
  }
  return steps;
}

function normalize(given: unknown): string {
  const text = checkedText(given, "path");
  const body = stepsOf(text).join("/");
  if (body === "" && isAbsolute(text)) return "/";
  return (isAbsolute(text) ? "/" : "") + (body === "" ? "." : body) + (text.endsWith("/") ? "/" : "");
}

function join(...parts: unknown[]): string {
  let joined = "";
  for (const part of parts) {
    const text = checkedText(part, "path");
    if (text !== "") joined = joined === "" ? text : `${joined}/${text}`;
  }
  return normalize(joined);
}

const failOnCurrentFolder = (): never => fatal("a path that depends on the current folder is not supported yet");

function resolve(...parts: unknown[]): string {
  let joined = "";
  for (let index = parts.length - 1; index >= 0; index--) {
    const text = checkedText(parts[index], "path");
    if (text !== "") joined = `${text}/${joined}`;
    if (isAbsolute(joined)) return "/" + stepsOf(joined).join("/");
  }
  return failOnCurrentFolder();
}

function relative(from: unknown, to: unknown): string {
  const [start, end] = [stepsOf(checkedText(from, "from")), stepsOf(checkedText(to, "to"))];
  if (isAbsolute(from) !== isAbsolute(to) || start[0] === ".." || end[0] === "..") failOnCurrentFolder();
  let common = 0;
  while (common < start.length && start[common] === end[common]) common++;
  return [...start.slice(common).map(() => ".."), ...end.slice(common)].join("/");
}

/** Where the last name ends, before any slashes that follow it. */
function endOfBase(text: string): number {
  let end = text.length;
  while (end > 0 && text[end - 1] === "/") end--;
  return end;
}

/** The slash before the last name, or -1. */
const lastSlash = (text: string): number => text.slice(0, endOfBase(text)).lastIndexOf("/");

function dirname(given: unknown): string {
  const text = checkedText(given, "path");
  const slash = lastSlash(text);
  if (slash < 1) return isAbsolute(text) ? "/" : ".";
  return slash === 1 && isAbsolute(text) ? "//" : text.slice(0, slash);
}

function basename(given: unknown, suffix?: unknown): string {
  const ending = suffix === undefined ? "" : checkedText(suffix, "suffix");
  const text = checkedText(given, "path");
  const base = text.slice(lastSlash(text) + 1, endOfBase(text));
  if (ending === "" || ending.length > text.length) return base;
  if (ending === text) return "";
  // Node keeps the final slashes if it runs out of name while it is still matching the suffix.
  if (base.length < ending.length && ending.endsWith(base)) return text.slice(lastSlash(text) + 1);
  return base !== ending && base.endsWith(ending) ? base.slice(0, -ending.length) : base;
}

function extname(given: unknown): string {
  const base = basename(given);
  const dot = base.lastIndexOf(".");
  return dot < 1 || base === ".." ? "" : base.slice(dot);
}

function parse(given: unknown): Parts {
  const text = checkedText(given, "path");
  const [root, base, slash] = [isAbsolute(text) ? "/" : "", basename(text), lastSlash(text)];
  // Unlike `extname`, Node finds an extension in "/..".
  const ext = slash === 0 && base === ".." ? "." : extname(text);
  return {
    root,
    dir: slash > 0 ? text.slice(0, slash) : root,
    base,
    ext,
    name: base.slice(0, base.length - ext.length),
  };
}

function format(parts: Partial<Parts>): string {
  if (typeof parts !== "object" || parts === null || Array.isArray(parts)) failOnType("pathObject", "of type object");
  const { root, ext } = parts;
  const dir = parts.dir || root;
  const base = parts.base || `${parts.name || ""}${ext ? (ext[0] === "." ? ext : `.${ext}`) : ""}`;
  return !dir ? base : dir === root ? `${dir}${base}` : `${dir}/${base}`;
}

const functions = { basename, dirname, extname, format, isAbsolute, join, normalize, parse, relative, resolve };

export const replacements: [object, object][] = byName(path.posix, functions);
