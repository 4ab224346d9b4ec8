import { checkChoice, checkInteger, checkNumber } from '../../core/checks.js';
import { checkFits } from '../../core/fit.js';
import { checkFrame, type Frame } from '../../core/frame.js';
import type { Space } from '../../core/shape.js';
import { LEAD_KINDS } from '../../plan/plan.js';
import type { Lead } from '../leads.js';

/** A checked lead. Its score is taken on trust, since it only says how often the lead is drawn. */
export function restoreLead(saved: Lead<number>, frames: Frame[], space: Space): Lead {
  const { pressure, group } = saved;
  const kind = checkChoice('kind', saved.kind, LEAD_KINDS);
  const frame = checkFrame(frames[saved.frame], "A lead's frame");
  const checkSize = (name: string, size: number): number =>
    checkInteger(name, size, 2, 3 * space.size);
  const size = kind === 'basin' ? space.size : checkSize("A lead's size", frame.size);
  checkFits("A lead's frame", frame, { dimension: space.dimension, field: space.field, size });
  return {
    kind,
    frame,
    ...(pressure !== undefined && { pressure: checkNumber('pressure', pressure, 1e-5, 100) }),
    ...(group && {
      group: {
        seed: checkInteger('seed', group.seed, 0),
        size: checkSize('size', group.size),
        most: checkSize('most', group.most),
        leastOrder: checkSize('leastOrder', group.leastOrder),
        fingerprint: group.fingerprint && checkNumber('fingerprint', group.fingerprint, -Infinity),
      },
    }),
    score: checkNumber('score', saved.score, -Infinity),
    idle: checkInteger('idle', saved.idle, 0),
  };
}
