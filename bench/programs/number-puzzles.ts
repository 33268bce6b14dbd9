// Everyday numeric code: dynamic programming, a sieve, integer division and hashing, all on plain arrays.

const MODULUS = 1000003;

let state = 42;
function random(limit: number): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % limit;
}

const randomList = (length: number, limit: number): number[] => Array.from({ length }, () => 1 + random(limit));

function table(rows: number, columns: number, value: number): number[][] {
  return Array.from({ length: rows }, () => new Array<number>(columns).fill(value));
}

function editDistance(a: number[], b: number[]): number {
  const cost = table(a.length + 1, b.length + 1, 0);
  for (let i = 0; i <= a.length; i++) cost[i][0] = i;
  for (let j = 0; j <= b.length; j++) cost[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      cost[i][j] = Math.min(cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change);
    }
  }
  return cost[a.length][b.length];
}

function knapsack(weights: number[], values: number[], capacity: number): number {
  const best = table(weights.length + 1, capacity + 1, 0);
  for (let i = 0; i < weights.length; i++) {
    for (let room = 0; room <= capacity; room++) {
      const without = best[i][room];
      best[i + 1][room] = weights[i] > room ? without : Math.max(without, best[i][room - weights[i]] + values[i]);
    }
  }
  return best[weights.length][capacity];
}

function longestShortestPath(size: number): number {
  const distance = table(size, size, Infinity);
  for (let i = 0; i < size; i++) {
    distance[i][random(size)] = 1 + random(50);
    distance[i][(i + 1) % size] = 1 + random(50);
    distance[i][i] = 0;
  }
  for (let k = 0; k < size; k++) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) distance[i][j] = Math.min(distance[i][j], distance[i][k] + distance[k][j]);
    }
  }
  return Math.max(...distance.map((row) => Math.max(...row)));
}

function primesUpTo(limit: number): number[] {
  const isPrime = new Array<boolean>(limit + 1).fill(true);
  for (let i = 2; i * i <= limit; i++) {
    if (isPrime[i]) for (let j = i * i; j <= limit; j += i) isPrime[j] = false;
  }
  const primes: number[] = [];
  for (let i = 2; i <= limit; i++) if (isPrime[i]) primes.push(i);
  return primes;
}

function digitSum(value: number): number {
  let sum = 0;
  for (; value > 0; value = Math.floor(value / 10)) sum += value % 10;
  return sum;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

function powerMod(base: number, exponent: number, modulus: number): number {
  let result = 1;
  for (; exponent > 0; exponent = Math.floor(exponent / 2)) {
    if (exponent % 2 === 1) result = (result * base) % modulus;
    base = (base * base) % modulus;
  }
  return result;
}

function collatzSteps(value: number): number {
  let steps = 0;
  for (; value !== 1; steps++) value = value % 2 === 0 ? value / 2 : 3 * value + 1;
  return steps;
}

function lowerBound(sorted: number[], target: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (sorted[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

const CRC_TABLE = Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte >>> 0;
});

function crc32(bytes: number[]): number {
  let crc = 0xffffffff;
  for (const byte of bytes) crc = CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return (crc ^ 0xffffffff) >>> 0;
}

function fnv1a(bytes: number[]): number {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193) >>> 0;
  return hash;
}

function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  for (let i = 1; i <= count; i++) sum += term(i);
  return sum;
}

function main(rounds: number): void {
  const report = (name: string, job: () => number): void => console.log(`${name}: ${sumOver(rounds, job)}`);
  const bytes = randomList(100000, 255);
  report("edit distance", () => editDistance(randomList(300, 4), randomList(300, 4)));
  report("knapsack", () => knapsack(randomList(60, 90), randomList(60, 500), 1500));
  report("shortest paths", () => longestShortestPath(50));
  report("primes", () => {
    const primes = primesUpTo(80000 + random(1000));
    return sumOver(4000, () => lowerBound(primes, random(80000)));
  });
  report("digits and divisors", () => sumOver(5000, (i) => digitSum(random(100000000)) + gcd(random(MODULUS), i)));
  report("modular inverses", () => sumOver(1000, () => powerMod(random(MODULUS), MODULUS - 2, MODULUS)));
  report("collatz", () => sumOver(500, () => collatzSteps(1 + random(100000))));
  report("hashes", () => {
    bytes[random(bytes.length)] = random(256);
    return (crc32(bytes) ^ fnv1a(bytes)) >>> 0;
  });
}

const n = process.argv.length > 2 ? parseInt(process.argv[2], 10) : 42;
main(n);
