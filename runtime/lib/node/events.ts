// `EventEmitter`. It keeps Node's own fields, so an emitter that build-time code made needs no conversion. It is a
// function and not a class, because older packages apply it to an object of their own.

import EventEmitter from "node:events";
import { applyFunction, forEachSymbol } from "../../intrinsics/index.ts";
import { container } from "../../marks.ts";
import { addMethods } from "../array/index.ts";
import { fatal } from "../io/fatal.ts";
import { failOnRange, failOnType, withCode } from "./errors.ts";

type Name = string | symbol;
type Listener = ((...args: unknown[]) => unknown) & { listener?: Listener };
/** One listener stands for a list of one. A list is replaced rather than changed, since `emit` may be reading it. */
type Events = Record<Name, Listener | Listener[] | undefined>;

interface Emitter extends Methods {
  _events: Events | undefined;
  _eventsCount: number;
  _maxListeners: number | undefined;
}
type Methods = typeof methods;

const DEFAULT_MAX_LISTENERS = 10;

function forgetAll(emitter: Emitter): Events {
  const events = (emitter._events = Object.create(null) as Events);
  emitter._eventsCount = 0;
  return events;
}

function JsEventEmitter(this: Emitter, options?: { captureRejections?: unknown }): void {
  if (options?.captureRejections) fatal("the option `captureRejections` of EventEmitter is not supported yet");
  forgetAll(this);
  this._maxListeners = this._maxListeners || undefined;
}

function listenersOf(emitter: Emitter, name: Name): Listener[] {
  const found = emitter._events?.[name];
  return found === undefined ? [] : typeof found === "function" ? [found] : found;
}

function store(emitter: Emitter, name: Name, listeners: Listener[]): void {
  const events = emitter._events ?? forgetAll(emitter);
  emitter._eventsCount += (listeners.length > 0 ? 1 : 0) - (events[name] === undefined ? 0 : 1);
  if (listeners.length === 0) delete events[name];
  else events[name] = listeners.length === 1 ? listeners[0] : listeners;
}

const checkedListener = (value: unknown): Listener =>
  typeof value === "function" ? (value as Listener) : failOnType("listener", "of type function");

/** What the program gave, if this is the wrapper that `once` made. */
const unwrapped = (listener: Listener): Listener => listener.listener ?? listener;

function add(emitter: Emitter, name: Name, listener: Listener, comesFirst: boolean): Emitter {
  if (emitter._events?.newListener !== undefined) emitter.emit("newListener", name, unwrapped(listener));
  const others = listenersOf(emitter, name);
  store(emitter, name, comesFirst ? [listener, ...others] : [...others, listener]);
  return emitter;
}

function onlyOnce(emitter: Emitter, name: Name, listener: Listener): Listener {
  let hasRun = false;
  const wrapper: Listener = (...args) => {
    if (hasRun) return undefined;
    emitter.removeListener(name, wrapper);
    hasRun = true;
    return applyFunction(listener, emitter, args);
  };
  wrapper.listener = listener;
  return wrapper;
}

function failOnUnhandled(error: unknown): never {
  throw error instanceof Error ? error : withCode(new Error("Unhandled error."), "ERR_UNHANDLED_ERROR");
}

const methods = {
  on(this: Emitter, name: Name, listener: unknown): Emitter {
    return add(this, name, checkedListener(listener), false);
  },

  prependListener(this: Emitter, name: Name, listener: unknown): Emitter {
    return add(this, name, checkedListener(listener), true);
  },

  once(this: Emitter, name: Name, listener: unknown): Emitter {
    this.on(name, onlyOnce(this, name, checkedListener(listener)));
    return this;
  },

  prependOnceListener(this: Emitter, name: Name, listener: unknown): Emitter {
    this.prependListener(name, onlyOnce(this, name, checkedListener(listener)));
    return this;
  },

  removeListener(this: Emitter, name: Name, given: unknown): Emitter {
    const listener = checkedListener(given);
    const listeners = listenersOf(this, name);
    const position = listeners.findLastIndex((other) => other === listener || other.listener === listener);
    if (position < 0) return this;
    store(this, name, listeners.toSpliced(position, 1));
    if (this._events?.removeListener === undefined) return this;
    this.emit("removeListener", name, listeners.length === 1 ? unwrapped(listener) : listener);
    return this;
  },

  removeAllListeners(this: Emitter, ...names: Name[]): Emitter {
    if (this._events?.removeListener === undefined) {
      if (names.length === 0) forgetAll(this);
      else store(this, names[0], []);
    } else if (names.length === 0) {
      for (const name of this.eventNames()) if (name !== "removeListener") this.removeAllListeners(name);
      this.removeAllListeners("removeListener");
      forgetAll(this);
    } else {
      for (const listener of listenersOf(this, names[0]).toReversed()) this.removeListener(names[0], listener);
    }
    return this;
  },

  emit(this: Emitter, name: Name, ...args: unknown[]): boolean {
    const listeners = listenersOf(this, name);
    if (name === "error" && listeners.length === 0) failOnUnhandled(args[0]);
    for (const listener of listeners) applyFunction(listener, this, [...args]);
    return listeners.length > 0;
  },

  listeners(this: Emitter, name: Name): Listener[] {
    return listenersOf(this, name).map(unwrapped);
  },

  rawListeners(this: Emitter, name: Name): Listener[] {
    return [...listenersOf(this, name)];
  },

  listenerCount(this: Emitter, name: Name, listener?: unknown): number {
    const listeners = listenersOf(this, name);
    if (listener === undefined || listener === null) return listeners.length;
    return listeners.filter((other) => other === listener || other.listener === listener).length;
  },

  eventNames(this: Emitter): Name[] {
    if (this._events === undefined) return [];
    const names: Name[] = Object.keys(this._events);
    forEachSymbol(this._events, "list", (symbol) => void names.push(symbol));
    return names;
  },

  setMaxListeners(this: Emitter, count: unknown): Emitter {
    if (typeof count !== "number") return failOnType("setMaxListeners", "of type number");
    this._maxListeners = count >= 0 ? count : failOnRange("setMaxListeners");
    return this;
  },

  getMaxListeners(this: Emitter): number {
    return this._maxListeners ?? DEFAULT_MAX_LISTENERS;
  },
};

container(JsEventEmitter);
addMethods(JsEventEmitter, { EventEmitter: JsEventEmitter });
addMethods(JsEventEmitter.prototype as object, {
  ...methods,
  addListener: methods.on,
  off: methods.removeListener,
  _events: undefined,
  _eventsCount: 0,
  _maxListeners: undefined,
});

export const replacements: [object, object][] = [[EventEmitter, JsEventEmitter]];
