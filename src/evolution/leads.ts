// What a search remembers beside its population, for later children to take further: good basins, and
// walks with or without a symmetry group. Those that paid are taken up most often.

import type { Frame } from '../core/frame.js';
import { ascendingOrder } from '../core/lists.js';
import { pickWeighted, type Random } from '../core/random.js';
import type { ScoredFrame } from '../energy/score.js';
import { LEAD_KINDS, type LeadKind } from '../plan/plan.js';
import { LEADS, leadWeight } from '../plan/walks.js';

/** What draws the same orbits again. */
export interface GroupDraw {
  seed: number;
  size: number;
  most: number;
  leastOrder: number;
  /** Of the orbits that were drawn. Another release may draw others from the same seed. */
  fingerprint?: number;
}

/** Where a walk stands. */
export interface Trail<Vectors = Frame> {
  kind: LeadKind;
  /** That of a basin has the search's size, and no pressure. */
  frame: Vectors;
  pressure?: number;
  group?: GroupDraw;
}

export interface Lead<Vectors = Frame> extends Trail<Vectors> {
  /** The energy that its best child had, or was heading for. */
  score: number;
  /** Its children since that one. */
  idle: number;
}

/** What a child left, and the lead of the same kind that it followed, if any. */
export interface Walked {
  trail: Trail;
  score: number;
  followed?: Trail;
}

/** `leads` has the best of each kind first. */
export function pickLead(leads: readonly Lead[], kind: LeadKind, random: Random): Lead | undefined {
  const own = leads.filter((lead) => lead.kind === kind);
  return own[pickWeighted(own.map(leadWeight), random)];
}

/** A child leaves its basin and any walk of its mutation, if its descent could say where it was heading. */
export function trailsOf(
  { frame, energy, estimate, trail }: ScoredFrame & { estimate?: number; trail?: Trail },
  lead?: Trail,
): Walked[] {
  if (estimate === undefined) return [];
  const trails: Trail[] = [{ kind: 'basin', frame }, ...(trail ? [trail] : [])];
  return trails.map((one) => ({
    trail: one,
    score: Math.min(energy, estimate),
    followed: lead?.kind === one.kind ? lead : undefined,
  }));
}

export function recordLeads(
  leads: readonly Lead[],
  children: readonly Walked[],
  stallTolerance: number,
): Lead[] {
  const next = [...leads];
  for (const { followed, trail, score } of children) {
    const isSame = (lead: Lead): boolean =>
      Math.abs(lead.score - score) <= LEADS.sameScore * stallTolerance * Math.abs(score);
    const isBasin = trail.kind === 'basin';
    const known = isBasin && next.some((lead) => lead.kind === 'basin' && isSame(lead));
    const index = leads.findIndex((lead) => lead === followed);
    const old = next[index] as Lead | undefined;
    if (!old) {
      if (!known) next.push({ ...trail, score, idle: 0 });
    } else if (score < old.score && !isSame(old) && !known) {
      next[index] = { ...trail, score, idle: 0 };
    } else if (old.score === leads[index].score) {
      // A walk goes on from where it ended, and a basin from its best frame.
      next[index] = { ...old, ...(!isBasin && trail), idle: old.idle + 1 };
    }
  }
  next.sort((a, b) => a.score - b.score);
  return LEAD_KINDS.flatMap((kind) => {
    const own = next.filter((lead) => lead.kind === kind);
    const kept = ascendingOrder(own.map(leadWeight)).slice(-LEADS[kind].most);
    return own.filter((_, rank) => kept.includes(rank));
  });
}
