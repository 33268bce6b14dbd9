// FinalizationRegistry. After each major collection, a safe point goes through the registrations and calls back
// for the targets that have died. A registry is kept alive by its registrations, since a program that has no
// further use for one still expects the calls.

import { control } from "../../gc/control.ts";
import { specialize } from "../../rlib.ts";
import { throwTypeError } from "../errors.ts";
import { canBeHeldWeakly, WeakCell } from "./cell.ts";
import { JsWeakMap } from "./collections.ts";
import { requireKnownContents, type WeakContents } from "./frozen.ts";
import { frozenTable } from "./table.ts";

/** Shared by the registrations that one token cancels. */
class Ticket {
  /** How many are still to be called back. 0 once they are cancelled. */
  open = 0;
}

class Registration {
  next: Registration | null = null;

  constructor(
    readonly target: WeakCell<object, undefined>,
    readonly ticket: Ticket | null,
    /** A closure, so that each registry keeps types of its own. */
    readonly finalize: () => void,
  ) {}
}

/** In the order in which they were made. */
let first: Registration | null = null;
let last: Registration | null = null;

function append(registration: Registration): void {
  registration.next = null;
  if (last === null) first = registration;
  else last.next = registration;
  last = registration;
}

export function runFinalizers(): void {
  let registration = first;
  if (registration === null) return;
  first = last = null;
  while (registration !== null) {
    const { next, ticket }: Registration = registration;
    if (ticket === null || ticket.open > 0) {
      if (registration.target.$key() !== null) {
        append(registration);
      } else {
        if (ticket !== null) ticket.open--;
        registration.finalize();
      }
    }
    registration = next;
  }
}

export class JsFinalizationRegistry<T> {
  declare $callback: (held: T) => void;
  declare $tickets: WeakMap<object, Ticket>;
  declare $isUnknown: boolean;

  constructor(callback: (held: T) => void) {
    if (typeof callback !== "function") throwTypeError("FinalizationRegistry: cleanup must be callable");
    this.$callback = callback;
    this.$tickets = new WeakMap();
    this.$isUnknown = false;
  }

  /** Frozen targets never die, so all that remains of their registrations is that they can be cancelled. */
  static $freeze(_host: object, contents?: WeakContents): Record<string, unknown> {
    const $tickets = new JsWeakMap<unknown, Ticket>();
    const entries = [...(contents?.keys ?? [])].map((token): [unknown, Ticket] => [token, new Ticket()]);
    for (const [, ticket] of entries) ticket.open = 1;
    Object.assign($tickets, frozenTable(entries));
    return { $callback: contents?.callback, $tickets, $isUnknown: contents?.callback === undefined };
  }

  get [Symbol.toStringTag](): string {
    return "FinalizationRegistry";
  }

  register(target: unknown, held: T, token?: unknown): void {
    requireKnownContents(this.$isUnknown);
    if (!canBeHeldWeakly(target)) throwTypeError("FinalizationRegistry.prototype.register: invalid target");
    if (target === held)
      throwTypeError("FinalizationRegistry.prototype.register: target and holdings must not be same");
    const ticket = token === undefined ? null : this.$ticketFor(checkedToken(token));
    const callback = this.$callback;
    append(new Registration(new WeakCell(target, undefined, null), ticket, () => callback(held)));
    if (ticket !== null) ticket.open++;
    control.isWatched = true;
  }

  /** A ticket that has been cancelled stays so. */
  $ticketFor(token: object): Ticket {
    const known = this.$tickets.get(token);
    if (known !== undefined && known.open > 0) return known;
    const ticket = new Ticket();
    this.$tickets.set(token, ticket);
    return ticket;
  }

  unregister(token: unknown): boolean {
    requireKnownContents(this.$isUnknown);
    const ticket = this.$tickets.get(checkedToken(token));
    if (ticket === undefined || ticket.open === 0) return false;
    ticket.open = 0;
    return true;
  }
}

function checkedToken(token: unknown): object {
  return canBeHeldWeakly(token) ? token : throwTypeError("Invalid unregisterToken");
}

specialize.ctrLocation()(JsFinalizationRegistry);
