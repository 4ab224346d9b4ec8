import type { Domain } from '../../constraints/domain.js';
import { randomGenerators } from '../../constraints/orbits/groups.js';
import { Action, type Orbit } from '../../constraints/orbits/orbits.js';
import { checkInteger, checkNumber, checkOptions } from '../../core/checks.js';
import type { Frame } from '../../core/frame.js';
import { BREED, OPTIONS } from '../../core/hidden.js';
import { sum } from '../../core/lists.js';
import { jitter } from '../../core/make-frame.js';
import { createRandom, logUniform, type Random } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { checkPressures, type SoftModel, softModelOf } from '../../local/soft/soft-model.js';
import { type Find, walk } from '../../local/soft/walk.js';
import type { WalkOptions } from '../../plan/recipe.js';
import { guessCloseness, hopsAmong, SCOUTING, WALK } from '../../plan/walks.js';
import type { GroupDraw, Trail } from '../leads.js';
import { resize } from './operations.js';
import { type BreedingContext, SteppedMutation, unconstrained } from './strategy.js';
import { SYMMETRY_BREAKING, SymmetricMutation } from './symmetric-mutation.js';

interface TrailedFind extends Find {
  trail: Trail;
}

/**
 * Walks among soft packings, which may have a symmetry and another size, and brings the best to the
 * parent's size. It takes a lead further if it is given one, and leaves its own trail.
 */
export class WalkMutation extends SteppedMutation<Required<WalkOptions>> {
  constructor(options: WalkOptions) {
    checkOptions('WalkMutation', options, [
      'from',
      'to',
      'groups',
      'mostOrbits',
      'effort',
      'surplus',
    ]);
    super('WalkMutation', {
      ...checkPressures(options),
      groups: checkInteger('groups', options.groups ?? 0, 0, 1e4),
      mostOrbits: checkInteger('mostOrbits', options.mostOrbits ?? 1e6, 1),
      effort: checkNumber('effort', options.effort ?? 0, 0, 1e4),
      surplus: checkNumber('surplus', options.surplus ?? 0, -0.5, 1),
    });
  }

  *[BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const { lead, energy, cutoff = Infinity } = context;
    const domain = unconstrained(parent, context);
    const model = softModelOf({ domain, energy });
    const walker = model && {
      model,
      domain,
      random,
      guess: guessCloseness(model.domain, model.estimateOf(cutoff)),
    };
    const best = walker && (yield* lead ? this.follow(lead, walker) : this.scout(parent, walker));
    if (!best) return yield* new SymmetricMutation()[BREED](parent, random, context);
    context.leave?.(best.trail);
    const frame = yield* resize(yield* domain.geometry.nearest(best.frame), domain, random);
    return best.trail.group ? yield* jitter(frame, SYMMETRY_BREAKING, domain.field, random) : frame;
  }

  private *follow(
    { kind, frame, pressure, group }: Trail,
    walker: Walker,
  ): Steps<TrailedFind | undefined> {
    const orbits = group && (yield* orbitsOf(group, walker.model.domain));
    const same = !group || (orbits && Math.abs(fingerprintOf(orbits) - group.fingerprint!) < 1e-9);
    return yield* this.walkFrom(
      { kind, pressure, group },
      same ? frame : undefined,
      orbits,
      walker,
    );
  }

  private *scout(parent: Frame, walker: Walker): Steps<TrailedFind | undefined> {
    const { groups, mostOrbits, surplus, from, to } = this[OPTIONS];
    const { domain, random } = walker;
    const pressure = logUniform(from, to, random);
    if (groups === 0) {
      const start = random.uniform() < SCOUTING.fromParent ? parent : undefined;
      return yield* this.walkFrom({ kind: 'walk', pressure }, start, undefined, walker);
    }
    const change = Math.floor(logUniform(1, 2 + Math.abs(surplus) * domain.size, random));
    const size = Math.max(2, domain.size + Math.sign(surplus) * change);
    const most = surplus > 0 ? Math.round((1 + SCOUTING.spareShare) * size) : size;
    const leastOrder = Math.max(2, Math.ceil(size / mostOrbits));
    let best: TrailedFind | undefined;
    const mostDraws = SCOUTING.drawsPerGroup * groups;
    for (let tried = 0, draws = 0; tried < groups && draws < mostDraws; draws++) {
      yield;
      const group = { seed: random.nextSeed(), size, most, leastOrder };
      const orbits = yield* orbitsOf(group, walker.model.domain);
      if (!orbits) continue;
      tried++;
      const trail = { kind: 'group', pressure, group } as const;
      const found = yield* this.walkFrom(trail, undefined, orbits, walker, best?.estimate);
      if (found && found.estimate < (best?.estimate ?? Infinity)) best = found;
    }
    return best;
  }

  private walkFrom(
    trail: Omit<Trail, 'frame'>,
    start: Frame | undefined,
    orbits: Orbit[] | undefined,
    { model, domain, random, guess }: Walker,
    cutoff = Infinity,
  ): Steps<TrailedFind | undefined> {
    const { effort, from } = this[OPTIONS];
    const group = trail.group && { ...trail.group, fingerprint: orbits && fingerprintOf(orbits) };
    return model.lend(domain.size, random, { orbits }, function* (packing) {
      if (start?.size === packing.size) packing.frame = start;
      else packing.randomize();
      packing.press(trail.pressure ?? from, guess);
      const hops = hopsAmong(effort, packing.size, packing.orbitCount);
      const lastPressure = orbits ? WALK.ranking.amongOrbits : WALK.ranking.free;
      const find = yield* walk(packing, { hops, cutoff, lastPressure });
      return { ...find, trail: { ...trail, group, frame: packing.frame } };
    });
  }
}

interface Walker {
  model: SoftModel;
  domain: Domain;
  random: Random;
  guess: number;
}

function fingerprintOf(orbits: Orbit[]): number {
  return sum(orbits.map(({ keys }) => keys[0] + keys[keys.length - 1]));
}

function orbitsOf(
  { seed, size, most, leastOrder }: GroupDraw,
  wanted: Domain,
): Steps<Orbit[] | undefined> {
  const [domain, random] = [{ ...wanted, size }, createRandom(seed)];
  return new Action(randomGenerators(domain, random), domain, random).randomOrbits(
    most,
    leastOrder,
  );
}
