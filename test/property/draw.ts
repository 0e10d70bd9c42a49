// Schemas and values depend on earlier choices at every step, so they are drawn one choice at a time through `fc.gen`.
import fc from "fast-check";

const STEPS = 2 ** 30;
const step = () => fc.noBias(fc.nat(STEPS - 1));

/** Shrinking moves every choice towards its first option, so the simplest one comes first. */
export class Draw {
  constructor(gen) {
    this.gen = gen;
  }

  /** For what is too slow to shrink. */
  static seeded(seed) {
    return new Draw(fc.sample(fc.gen(), { seed, numRuns: 1 })[0]);
  }

  /** `builder` returns an arbitrary. */
  from(builder) {
    return this.gen(builder);
  }

  int(min, max) {
    return min + Math.floor((this.from(step) / STEPS) * (max - min + 1));
  }

  chance(probability) {
    return this.from(step) >= STEPS * (1 - probability);
  }

  pick(options) {
    return options[this.int(0, options.length - 1)];
  }

  times(min, max, make) {
    return Array.from({ length: this.int(min, max) }, (_, index) => make(index));
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }
}
