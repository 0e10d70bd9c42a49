// `npm run bench:scaling [-- FILTER]`: how time and memory grow at ten times the size. Linear is 10, and quadratic 100.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { CASES } from "./cases.ts";

/** Caches and the garbage collector make linear work up to a few times dearer once it is large. */
const LIMIT = 40;
/** Less than this is the noise of measuring. */
const LEAST_BYTES = 20_000;
const SAMPLE_MS = 15;

const cases = CASES.filter(({ name }) => name.includes(process.argv[2] ?? ""));
const width = Math.max(...cases.map(({ name }) => name.length));
const row = (name, ...cells) => console.log(name.padEnd(width), ...cells.map((cell) => cell.padStart(9)));

row("", "size", "ms at 10×", "time", "MB at 10×", "memory");
const steep = cases.filter(({ name, size, prepare }) => {
  const [small, large] = [prepare(size), prepare(size * 10)];
  // The first samples only warm the engine up.
  const samples = Array.from({ length: 4 }, () => [timeOf(small), timeOf(large)]);
  const [smallMs, largeMs] = [0, 1].map((index) => Math.min(...samples.map((pair) => pair[index])));
  const [smallBytes, largeBytes] = [small, large].map((work) => Math.max(LEAST_BYTES, size, allocatedBy(work)));
  const [time, memory] = [largeMs / smallMs, largeBytes / smallBytes];
  row(
    name,
    `${size}`,
    largeMs.toFixed(2),
    `${time.toFixed(1)}×`,
    (largeBytes / 1e6).toFixed(1),
    `${memory.toFixed(1)}×`,
  );
  return time > LIMIT || memory > LIMIT;
});
console.log(`\n${steep.length} of ${cases.length} cases grow more than ${LIMIT} times.`);
for (const { name } of steep) console.log(`  ${name}`);
process.exitCode = steep.length > 0 || cases.length === 0 ? 1 : 0;

/** Milliseconds of processor time for one call. */
function timeOf(work) {
  const start = process.cpuUsage();
  for (let calls = 1; ; calls++) {
    work();
    const { user, system } = process.cpuUsage(start);
    if (user + system > SAMPLE_MS * 1000) return (user + system) / 1000 / calls;
  }
}

/** All the bytes that one call allocates, in the heap and in buffers, which its peak cannot exceed. */
function allocatedBy(work) {
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics();
  work();
  const after = getHeapStatistics();
  const inUse = ({ heapStatistics }) => heapStatistics.usedHeapSize + heapStatistics.externalMemory;
  const freed = profiler.stop().statistics.reduce((sum, gc) => sum + inUse(gc.beforeGC) - inUse(gc.afterGC), 0);
  return after.used_heap_size + after.external_memory - before.used_heap_size - before.external_memory + freed;
}
