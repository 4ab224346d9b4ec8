import type { Domain } from '../../constraints/domain.js';
import { asQubits, blochPoints } from '../../constructions/qubits.js';
import { pow } from '../../core/elementary.js';
import type { Frame } from '../../core/frame.js';
import type { Random } from '../../core/random.js';
import { POINTS } from '../../geometry/points.js';
import { COULOMB } from '../../kernel/soft-kernel.js';
import type { Workspace } from '../../kernel/workspace.js';
import { type SoftMeans, SoftPacking } from './soft-packing.js';

/** Neighbouring minima differ by a share of this much for each charge. It plays the part of a soft packing's energy. */
const ENERGY_PER_CHARGE = 0.02;
/** The share by which rounding, and a descent that is not quite done, may leave a value too high. */
const VALUE_ERROR = 2e-7;
/** One pair's grows as the inverse cube of the spacing, which is size^1.5. It only sets the first step. */
const CURVATURE = 1 / 60;

/** The points that qubit states are on the Bloch sphere. */
export function sphereOf(domain: Domain): Domain {
  return { ...domain, dimension: 3, field: 'real', geometry: POINTS };
}

/** Qubit states as charges on a sphere. They have no pressure, and their estimate is their Coulomb energy. */
export class Charges extends SoftPacking {
  constructor(workspace: Workspace, domain: Domain, random: Random, means: SoftMeans) {
    super(workspace, sphereOf(domain), random, means, COULOMB);
    this.curvature = CURVATURE * pow(this.size, 1.5);
  }

  override get energyPerFreedom(): number {
    return (ENERGY_PER_CHARGE * this.size) / this.freedom;
  }

  override get estimate(): number {
    return this.layout.value;
  }

  override get floor(): number {
    return (1 - VALUE_ERROR) * this.layout.value;
  }

  /** The level only says which charges count as neighbours: those within 1.2 times their spacing. */
  override press(): void {
    this.layout.level = 1 - 10 / this.size;
    this.kernel.settle(this.layout.state);
  }

  override get frame(): Frame {
    return asQubits(super.frame);
  }

  override set frame(frame: Frame) {
    super.frame = blochPoints(frame);
  }
}
