// The static methods of Promise.

import { isTuple, mapTuple } from "../../intrinsics/index.ts";
import { perCall } from "../../marks.ts";
import { type JsPromise, newPromise, promiseOf } from "./promise.ts";

type Member = JsPromise<unknown>;

/** A tuple gives a tuple, so that `const [a, b] = await Promise.all([f(), g()])` keeps the two types apart. */
const mapMembers = perCall((source: Iterable<unknown>, convert: (member: Member) => unknown): unknown[] => {
  if (isTuple(source)) return mapTuple(source as Member[], convert);
  const results: unknown[] = [];
  for (const item of source) results.push(convert(item as Member));
  return results;
});

/**
 * Calls `onSettled` as each item settles, and `onLast` with their promises once all have, for as long as `result`
 * is pending.
 */
const combine = perCall(
  (
    result: Member,
    source: Iterable<unknown>,
    onSettled: (member: Member) => void,
    onLast: (members: unknown[]) => void,
  ): Member => {
    let remaining = 0;
    try {
      const members = mapMembers(source, (item) => {
        const member = promiseOf(item);
        remaining++;
        member.$subscribe(() => {
          if (result.$isPending()) onSettled(member);
          if (--remaining === 0 && result.$isPending()) onLast(members);
        });
        return member;
      });
      if (remaining === 0) onLast(members);
    } catch (error) {
      result.$reject(error);
    }
    return result;
  },
);

const ignore = (): void => {};

export const staticMethods = {
  resolve: promiseOf,

  reject: perCall((reason?: unknown): Member => {
    const promise = newPromise();
    promise.$reject(reason);
    return promise;
  }),

  all: perCall((source: Iterable<unknown>): Member => {
    const result = newPromise();
    const onSettled = (member: Member): void => {
      if (member.$isRejected()) result.$rejectLike(member);
    };
    return combine(result, source, onSettled, (members) => {
      result.$fulfill(mapMembers(members, (member) => member.$value));
    });
  }),

  allSettled: perCall((source: Iterable<unknown>): Member => {
    const result = newPromise();
    const describe = (member: Member): object =>
      member.$isRejected()
        ? { status: "rejected", reason: member.$reason() }
        : { status: "fulfilled", value: member.$value };
    return combine(result, source, ignore, (members) => result.$fulfill(mapMembers(members, describe)));
  }),

  any: perCall((source: Iterable<unknown>): Member => {
    const result = newPromise();
    const onSettled = (member: Member): void => {
      if (!member.$isRejected()) result.$fulfill(member.$value);
    };
    return combine(result, source, onSettled, (members) => {
      const reasons = mapMembers(members, (member) => member.$reason());
      result.$reject(new AggregateError(reasons, "All promises were rejected"));
    });
  }),

  race: perCall((source: Iterable<unknown>): Member => {
    const result = newPromise();
    return combine(result, source, (member) => result.$settleLike(member), ignore);
  }),
};
