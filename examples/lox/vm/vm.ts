// The bytecode interpreter.
//
// The state that most instructions touch (ip, sp, base and the frame) lives in local variables of `run`.
// Every call enters bytecode: a native function, and the initializer of a class that has none, are
// stubs of two instructions. So there is one way to call and one way to return.

import { Op } from "../opcodes.ts";
import { CompiledFunction, FunctionKind, INITIALIZER_NAME, type Program } from "../program.ts";
import { RuntimeError } from "./errors.ts";
import { Frame, stackTrace } from "./frames.ts";
import { NATIVES } from "./natives.ts";
import { add, negate, operand, propertyOwner } from "./operators.ts";
import { OpenUpvalues } from "./upvalues.ts";
import { BoundMethod, Closure, Instance, isFalse, LoxClass, show, type Value } from "./values.ts";

const INITIAL_STACK_SIZE = 256;

export class Vm {
  /** Values are pushed one at a time, so a push at its end makes it grow. */
  private readonly stack = new Array<Value>(INITIAL_STACK_SIZE).fill(null);
  /** In the order of the program's global names. Those not yet defined are undefined. */
  private readonly globals: (Value | undefined)[] = [];
  private readonly openUpvalues = new OpenUpvalues();
  private readonly defaultInitializer: Closure;

  constructor(private readonly program: Program) {
    this.defaultInitializer = this.stub(FunctionKind.Initializer, INITIALIZER_NAME, 0, Op.GetLocal, 0);
    NATIVES.forEach(({ name, arity }, index) => {
      const global = program.globalNames.intern(name);
      this.reserveGlobals();
      this.globals[global] = this.stub(FunctionKind.Native, name, arity, Op.Native, index);
    });
  }

  /** Runs top-level code. Returns the report of the error that stopped it, if any. */
  run(script: CompiledFunction): string | null {
    this.reserveGlobals();
    const { program, stack, globals, openUpvalues } = this;
    const code = program.code;
    const constants = program.constants.values;
    let frame = new Frame(new Closure(script, []), null, 0);
    let ip = script.entry;
    let base = 0;
    let sp = 1;

    try {
      for (;;) {
        const op: Op = code[ip++];
        switch (op) {
          case Op.Constant:
            stack[sp++] = constants[code[ip++]];
            break;
          case Op.Nil:
            stack[sp++] = null;
            break;
          case Op.True:
            stack[sp++] = true;
            break;
          case Op.False:
            stack[sp++] = false;
            break;
          case Op.Pop:
            sp--;
            break;
          case Op.Duplicate:
            stack[sp] = stack[sp - 1];
            sp++;
            break;
          case Op.Tuck:
            stack[sp] = stack[sp - 1];
            stack[sp - 1] = stack[sp - 2];
            stack[sp - 2] = stack[sp];
            sp++;
            break;

          case Op.GetLocal:
            stack[sp++] = stack[base + code[ip++]];
            break;
          case Op.SetLocal:
            stack[base + code[ip++]] = stack[--sp];
            break;
          case Op.GetUpvalue:
            stack[sp++] = frame.closure.upvalues[code[ip++]].get(stack);
            break;
          case Op.SetUpvalue:
            frame.closure.upvalues[code[ip++]].set(stack, stack[--sp]);
            break;
          case Op.DefineGlobal:
            globals[code[ip++]] = stack[--sp];
            break;
          case Op.GetGlobal: {
            const global = code[ip++];
            const value = globals[global];
            if (value === undefined) throw this.undefinedVariable(global);
            stack[sp++] = value;
            break;
          }
          case Op.SetGlobal: {
            const global = code[ip++];
            if (globals[global] === undefined) throw this.undefinedVariable(global);
            globals[global] = stack[--sp];
            break;
          }
          case Op.GetProperty:
            stack[sp - 1] = this.getProperty(stack[sp - 1], code[ip++]);
            break;
          case Op.GetLocalProperty: {
            const target = stack[base + code[ip++]];
            stack[sp++] = this.getProperty(target, code[ip++]);
            break;
          }
          case Op.SetProperty: {
            sp -= 2;
            const target = stack[sp];
            if (!(target instanceof Instance)) throw new RuntimeError("Only instances have fields.");
            target.setField(code[ip++], stack[sp + 1]);
            break;
          }
          case Op.GetSuper: {
            const method = this.getMethod(stack[--sp] as LoxClass, code[ip++]);
            stack[sp - 1] = new BoundMethod(stack[sp - 1] as Instance, method);
            break;
          }

          case Op.Add:
            sp--;
            stack[sp - 1] = add(stack[sp - 1], stack[sp]);
            break;
          case Op.AddConstant:
            stack[sp - 1] = add(stack[sp - 1], constants[code[ip++]]);
            break;
          case Op.Subtract:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) - operand(stack[sp]);
            break;
          case Op.SubtractConstant:
            stack[sp - 1] = operand(stack[sp - 1]) - operand(constants[code[ip++]]);
            break;
          case Op.Multiply:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) * operand(stack[sp]);
            break;
          case Op.Divide:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) / operand(stack[sp]);
            break;
          case Op.Equal:
            sp--;
            stack[sp - 1] = stack[sp - 1] === stack[sp];
            break;
          case Op.NotEqual:
            sp--;
            stack[sp - 1] = stack[sp - 1] !== stack[sp];
            break;
          case Op.Less:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) < operand(stack[sp]);
            break;
          case Op.LessEqual:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) <= operand(stack[sp]);
            break;
          case Op.Greater:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) > operand(stack[sp]);
            break;
          case Op.GreaterEqual:
            sp--;
            stack[sp - 1] = operand(stack[sp - 1]) >= operand(stack[sp]);
            break;
          case Op.Not:
            stack[sp - 1] = isFalse(stack[sp - 1]);
            break;
          case Op.Negate:
            stack[sp - 1] = negate(stack[sp - 1]);
            break;
          case Op.Print:
            console.log(show(stack[--sp]));
            break;

          case Op.Jump:
            ip += code[ip];
            break;
          case Op.JumpIfFalse:
            ip += isFalse(stack[--sp]) ? code[ip] : 1;
            break;
          case Op.JumpUnlessEqual:
            sp -= 2;
            ip += stack[sp] === stack[sp + 1] ? 1 : code[ip];
            break;
          case Op.JumpUnlessNotEqual:
            sp -= 2;
            ip += stack[sp] !== stack[sp + 1] ? 1 : code[ip];
            break;
          case Op.JumpUnlessLess:
            sp -= 2;
            ip += operand(stack[sp]) < operand(stack[sp + 1]) ? 1 : code[ip];
            break;
          case Op.JumpUnlessLessEqual:
            sp -= 2;
            ip += operand(stack[sp]) <= operand(stack[sp + 1]) ? 1 : code[ip];
            break;
          case Op.JumpUnlessGreater:
            sp -= 2;
            ip += operand(stack[sp]) > operand(stack[sp + 1]) ? 1 : code[ip];
            break;
          case Op.JumpUnlessGreaterEqual:
            sp -= 2;
            ip += operand(stack[sp]) >= operand(stack[sp + 1]) ? 1 : code[ip];
            break;
          case Op.And:
          case Op.Or:
            if (isFalse(stack[sp - 1]) === (op === Op.And)) {
              ip += code[ip];
            } else {
              ip++;
              sp--;
            }
            break;

          case Op.Call: {
            const count = code[ip++];
            base = sp - count - 1;
            frame = frame.call(ip, this.prepareCall(stack[base], base), base, count);
            ip = frame.closure.compiled.entry;
            break;
          }
          case Op.Invoke: {
            const name = code[ip++];
            const count = code[ip++];
            base = sp - count - 1;
            frame = frame.call(ip, this.prepareInvoke(stack[base], name, base), base, count);
            ip = frame.closure.compiled.entry;
            break;
          }
          case Op.InvokeSuper: {
            const method = this.getMethod(stack[--sp] as LoxClass, code[ip++]);
            const count = code[ip++];
            base = sp - count - 1;
            frame = frame.call(ip, method, base, count);
            ip = method.compiled.entry;
            break;
          }
          case Op.Native:
            stack[sp] = NATIVES[code[ip++]].run(stack.slice(base + 1, sp));
            sp++;
            break;
          case Op.Return: {
            openUpvalues.closeFrom(stack, base);
            const caller = frame.caller;
            if (caller === null) return null;
            stack[base] = stack[sp - 1];
            sp = base + 1;
            frame = caller;
            ip = caller.ip;
            base = caller.base;
            break;
          }
          case Op.Closure:
            stack[sp++] = this.makeClosure(program.functions[code[ip++]], frame);
            break;
          case Op.CloseUpvalue:
            openUpvalues.closeFrom(stack, --sp);
            break;

          case Op.Class:
            stack[sp++] = new LoxClass(program.names.values[code[ip++]], this.defaultInitializer);
            break;
          case Op.Inherit: {
            const subclass = stack[--sp] as LoxClass;
            const superclass = stack[sp - 1];
            if (!(superclass instanceof LoxClass)) throw new RuntimeError("Superclass must be a class.");
            subclass.inherit(superclass);
            break;
          }
          case Op.Method:
            sp--;
            (stack[sp - 1] as LoxClass).addMethod(code[ip++], stack[sp] as Closure);
            break;
          default:
            op satisfies never;
        }
      }
    } catch (error) {
      // A RangeError is a limit of the host, such as the longest string.
      if (!(error instanceof RuntimeError || error instanceof RangeError)) throw error;
      // Closures stored in globals outlive this run's stack.
      openUpvalues.closeFrom(stack, 0);
      frame.ip = ip;
      return `${error.message}\n${stackTrace(frame, program.lines)}`;
    }
  }

  /** Finds the closure that a call runs, and puts its receiver, if it has one, in the stack slot `base`. */
  private prepareCall(callee: Value, base: number): Closure {
    if (callee instanceof Closure) return callee;
    if (callee instanceof LoxClass) {
      this.stack[base] = new Instance(callee);
      return callee.initializer;
    }
    if (callee instanceof BoundMethod) {
      this.stack[base] = callee.receiver;
      return callee.method;
    }
    throw new RuntimeError("Can only call functions and classes.");
  }

  /** The same for `target.name(...)`, without making a bound method. */
  private prepareInvoke(target: Value, name: number, base: number): Closure {
    const instance = propertyOwner(target);
    const field = instance.getField(name);
    return field === undefined ? this.getMethod(instance.loxClass, name) : this.prepareCall(field, base);
  }

  private getProperty(target: Value, name: number): Value {
    const instance = propertyOwner(target);
    const field = instance.getField(name);
    return field === undefined ? new BoundMethod(instance, this.getMethod(instance.loxClass, name)) : field;
  }

  private getMethod(loxClass: LoxClass, name: number): Closure {
    const method = loxClass.findMethod(name);
    if (method === null) throw this.undefinedProperty(name);
    return method;
  }

  private makeClosure(compiled: CompiledFunction, frame: Frame): Closure {
    const upvalues = compiled.captures.map(({ isLocal, index }) =>
      isLocal ? this.openUpvalues.capture(frame.base + index) : frame.closure.upvalues[index],
    );
    return new Closure(compiled, upvalues);
  }

  /** Makes a function that returns the result of one instruction. It has no source line. */
  private stub(kind: FunctionKind, name: string, arity: number, op: Op, index: number): Closure {
    const entry = this.program.append([op, index, Op.Return], [0, 0, 0]);
    return new Closure(new CompiledFunction(kind, name, arity, [], entry), []);
  }

  private reserveGlobals(): void {
    while (this.globals.length < this.program.globalNames.values.length) this.globals.push(undefined);
  }

  private undefinedVariable(global: number): RuntimeError {
    return new RuntimeError(`Undefined variable '${this.program.globalNames.values[global]}'.`);
  }

  private undefinedProperty(name: number): RuntimeError {
    return new RuntimeError(`Undefined property '${this.program.names.values[name]}'.`);
  }
}
