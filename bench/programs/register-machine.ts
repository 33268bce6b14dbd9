// A 32-bit register machine: typed arrays for code, registers and memory, and one method for each instruction.

enum Op { Halt, Li, Add, Addi, Sub, Mul, Rem, Xor, Shl, Shr, Load, Store, Beq, Bne, Blt, Jump, Call, Ret, Push, Pop, Out }

const MNEMONICS = "halt li add addi sub mul rem xor shl shr load store beq bne blt jump call ret push pop out".split(" ");
const MEMORY_WORDS = 1 << 15;

/** A word holds the opcode, two registers and a signed 16-bit operand, which may name a third register. */
function assemble(source: string): Int32Array {
  const labels = new Map<string, number>();
  const instructions: string[][] = [];
  for (const statement of source.split("\n").flatMap((line) => line.split(";"))) {
    const words = statement.split(" ").filter((word) => word.length > 0);
    if (words.length > 0 && words[0].endsWith(":")) labels.set(words.shift()!.slice(0, -1), instructions.length);
    if (words.length > 0) instructions.push(words);
  }
  const code = new Int32Array(instructions.length);
  instructions.forEach(([mnemonic, ...operands], address) => {
    let word = MNEMONICS.indexOf(mnemonic);
    if (word < 0) throw new Error(`unknown instruction ${mnemonic}`);
    operands.forEach((operand, index) => {
      if (operand.startsWith("$")) word |= parseInt(operand.slice(1), 10) << (8 + 4 * index);
      else word |= (labels.get(operand) ?? parseInt(operand, 10)) << 16;
    });
    code[address] = word;
  });
  return code;
}

class Cpu {
  private readonly registers = new Int32Array(16);
  private readonly memory = new Int32Array(MEMORY_WORDS);
  private pc = 0;
  private sp = MEMORY_WORDS;
  private running = false;
  cycles = 0;
  readonly output: number[] = [];

  constructor(private readonly code: Int32Array) {}

  run(input: number): void {
    this.registers.fill(0);
    this.memory.fill(0);
    this.registers[1] = input;
    this.pc = 0;
    this.running = true;
    while (this.running) this.step();
  }

  private step(): void {
    const word = this.code[this.pc++];
    const a = (word >> 8) & 15;
    const b = (word >> 12) & 15;
    const c = word >> 16;
    this.cycles++;
    switch (word & 0xff) {
      case Op.Halt: return this.halt();
      case Op.Li: return this.write(a, c);
      case Op.Add: return this.add(a, b, this.read(c));
      case Op.Addi: return this.add(a, b, c);
      case Op.Sub: return this.add(a, b, -this.read(c));
      case Op.Mul: return this.multiply(a, b, c);
      case Op.Rem: return this.remainder(a, b, c);
      case Op.Xor: return this.write(a, this.read(b) ^ this.read(c));
      case Op.Shl: return this.write(a, this.read(b) << c);
      case Op.Shr: return this.write(a, this.read(b) >>> c);
      case Op.Load: return this.load(a, this.read(b) + c);
      case Op.Store: return this.store(a, this.read(b) + c);
      case Op.Beq: return this.branch(this.read(a) === this.read(b), c);
      case Op.Bne: return this.branch(this.read(a) !== this.read(b), c);
      case Op.Blt: return this.branch(this.read(a) < this.read(b), c);
      case Op.Jump: return this.branch(true, c);
      case Op.Call: return this.call(c);
      case Op.Ret: return this.branch(true, this.pop());
      case Op.Push: return this.push(this.read(a));
      case Op.Pop: return this.write(a, this.pop());
      case Op.Out: return this.emit(a);
      default: throw new Error(`illegal instruction at ${this.pc - 1}`);
    }
  }

  private read(register: number): number {
    return this.registers[register];
  }

  private write(register: number, value: number): void {
    if (register !== 0) this.registers[register] = value;
  }

  private checked(address: number): number {
    if (address < 0 || address >= this.memory.length) throw new RangeError(`bad address ${address} at ${this.pc - 1}`);
    return address;
  }

  private halt(): void {
    this.running = false;
  }

  private add(target: number, source: number, amount: number): void {
    this.write(target, (this.read(source) + amount) | 0);
  }

  private multiply(target: number, left: number, right: number): void {
    this.write(target, Math.imul(this.read(left), this.read(right)));
  }

  private remainder(target: number, left: number, right: number): void {
    const divisor = this.read(right);
    if (divisor === 0) throw new RangeError(`division by zero at ${this.pc - 1}`);
    this.write(target, this.read(left) % divisor);
  }

  private load(target: number, address: number): void {
    this.write(target, this.memory[this.checked(address)]);
  }

  private store(source: number, address: number): void {
    this.memory[this.checked(address)] = this.read(source);
  }

  private branch(taken: boolean, target: number): void {
    if (taken) this.pc = target;
  }

  private call(target: number): void {
    this.push(this.pc);
    this.pc = target;
  }

  private push(value: number): void {
    this.memory[this.checked(--this.sp)] = value;
  }

  private pop(): number {
    return this.memory[this.checked(this.sp++)];
  }

  private emit(source: number): void {
    this.output.push(this.read(source));
  }
}

// Each finds the number of the round in $1. $0 is always zero.
const PROGRAMS = [
  {
    name: "insertion sort",
    source: `
      addi $1 $1 12345; li $3 400
      fill: shl $4 $1 13; xor $1 $1 $4; shr $4 $1 17; xor $1 $1 $4; shl $4 $1 5; xor $1 $1 $4
        addi $5 $2 0
      shift: beq $5 $0 place; load $6 $5 -1; blt $6 $1 place; store $6 $5 0; addi $5 $5 -1; jump shift
      place: store $1 $5 0; addi $2 $2 1; blt $2 $3 fill
      load $2 $0 200; out $2; halt`,
  },
  {
    name: "fibonacci",
    source: `
      li $9 3; rem $1 $1 $9; addi $1 $1 19; li $9 2; call fib; out $2; halt
      fib: blt $1 $9 leaf
        push $1; addi $1 $1 -1; call fib; pop $1
        push $2; addi $1 $1 -2; call fib; pop $3; add $2 $2 $3; ret
      leaf: addi $2 $1 0; ret`,
  },
  {
    name: "greatest common divisors",
    source: `
      addi $1 $1 30000; li $2 4000
      next: mul $3 $2 $2; sub $3 $3 $2; addi $4 $1 0
      euclid: rem $5 $3 $4; addi $3 $4 0; addi $4 $5 0; bne $4 $0 euclid
        add $6 $6 $3; addi $2 $2 -1; bne $2 $0 next
      out $6; halt`,
  },
];

function main(rounds: number): void {
  for (const { name, source } of PROGRAMS) {
    const cpu = new Cpu(assemble(source));
    for (let round = 0; round < rounds; round++) cpu.run(round);
    const checksum = cpu.output.reduce((sum, value) => (Math.imul(sum, 33) + value) | 0, 0);
    console.log(`${name}: ${cpu.cycles} cycles, checksum ${checksum}`);
  }
}

const n = process.argv.length > 2 ? parseInt(process.argv[2], 10) : 80;
main(n);
