// All that a build learns from the file system goes through here, so that one can later tell whether it would learn
// the same again. That includes the files that were looked for in vain: a new one may shadow the one that was found.
// This file is light: it does not load TypeScript.

import { createHash } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { findEntry, isFile, readBytes } from "./files.ts";

type Question = "content" | "isFile" | "realPath";

/** The answer is empty if there is no such file. */
export type Observation = readonly [question: Question, path: string, answer: string];

export interface Observer {
  saw(observation: Observation): void;
  /** Build-time code has used something that no observation covers, such as the clock. */
  usedHost?(): void;
}

export const digestOf = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

const ANSWERS: Record<Question, (path: string) => string> = {
  content: (path) => digestOf(readFileSync(path)),
  isFile: () => "yes",
  realPath: (path) => realpathSync(path),
};

function answerTo(question: Question, path: string): string {
  try {
    return isFile(path) ? ANSWERS[question](path) : "";
  } catch {
    return "";
  }
}

export const stillHolds = ([question, path, answer]: Observation): boolean => answerTo(question, path) === answer;

export class Inputs {
  constructor(readonly observer?: Observer) {}

  readonly isFile = (path: string): boolean => this.ask("isFile", path) !== "";

  readonly realPath = (path: string): string => this.ask("realPath", path) || path;

  /** For configuration, which may be absent. */
  readonly readFile = (path: string): string | undefined => {
    try {
      return this.readText(path);
    } catch {
      return undefined;
    }
  };

  /** Decodes UTF-8, or UTF-16 that has a byte-order mark. The mark is dropped. */
  readText(path: string): string {
    let bytes: Buffer | undefined;
    try {
      bytes = readBytes(path);
    } finally {
      this.observer?.saw(["content", resolve(path), bytes ? digestOf(bytes) : ""]);
    }
    const mark = bytes.length >= 2 ? bytes.readUInt16BE() : 0;
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
  }

  /** The real path of a program's first file. */
  findEntry(path: string): string {
    this.ask("realPath", path);
    return findEntry(path);
  }

  private ask(question: Question, path: string): string {
    const answer = answerTo(question, path);
    this.observer?.saw([question, resolve(path), answer]);
    return answer;
  }
}
