/**
 * The instruction set. An instruction is one 32-bit word for its opcode, then one for each operand.
 * The comments give the operands, then the top of the stack before and after.
 * A jump's offset is its last operand, and counts from where that operand is.
 */
export const enum Op {
  Constant, //                constant        -> value
  Nil, //                                     -> nil
  True, //                                    -> true
  False, //                                   -> false
  Pop, //                                     a ->
  Duplicate, //                               a -> a a
  Tuck, //                                    a b -> b a b

  GetLocal, //                slot            -> value
  SetLocal, //                slot            value ->
  GetUpvalue, //              index           -> value
  SetUpvalue, //              index           value ->
  DefineGlobal, //            global          value ->
  GetGlobal, //               global          -> value
  SetGlobal, //               global          value ->
  GetProperty, //             name            instance -> value
  SetProperty, //             name            instance value ->
  GetSuper, //                name            this superclass -> method

  Add, //                                     a b -> result, and so on down to GreaterEqual
  Subtract,
  Multiply,
  Divide,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Not, //                                     a -> result
  Negate, //                                  a -> result
  Print, //                                   a ->

  Jump, //                    offset
  JumpIfFalse, //             offset          condition ->
  And, //                     offset          jumps if the top is false, or else pops it
  Or, //                      offset          jumps if the top is true, or else pops it

  Call, //                    count           callee arguments... -> result
  Invoke, //                  name count      instance arguments... -> result
  InvokeSuper, //             name count      this arguments... superclass -> result
  Native, //                  native          -> result, computed from the arguments of this frame
  Return, //                                  result ->
  Closure, //                 function        -> closure
  CloseUpvalue, //                            captured local ->

  Class, //                   name            -> class
  Inherit, //                                 superclass class -> superclass
  Method, //                  name            class closure -> class

  // Each of these does the work of two instructions: see FUSIONS.
  GetLocalProperty,
  AddConstant,
  SubtractConstant,
  JumpUnlessEqual,
  JumpUnlessNotEqual,
  JumpUnlessLess,
  JumpUnlessLessEqual,
  JumpUnlessGreater,
  JumpUnlessGreaterEqual,
}

/** Common pairs of instructions, and the one that replaces them. It takes the operands of both, in order. */
export const FUSIONS: readonly { first: Op; second: Op; fused: Op }[] = [
  { first: Op.GetLocal, second: Op.GetProperty, fused: Op.GetLocalProperty },
  { first: Op.Constant, second: Op.Add, fused: Op.AddConstant },
  { first: Op.Constant, second: Op.Subtract, fused: Op.SubtractConstant },
  { first: Op.Equal, second: Op.JumpIfFalse, fused: Op.JumpUnlessEqual },
  { first: Op.NotEqual, second: Op.JumpIfFalse, fused: Op.JumpUnlessNotEqual },
  { first: Op.Less, second: Op.JumpIfFalse, fused: Op.JumpUnlessLess },
  { first: Op.LessEqual, second: Op.JumpIfFalse, fused: Op.JumpUnlessLessEqual },
  { first: Op.Greater, second: Op.JumpIfFalse, fused: Op.JumpUnlessGreater },
  { first: Op.GreaterEqual, second: Op.JumpIfFalse, fused: Op.JumpUnlessGreaterEqual },
];
