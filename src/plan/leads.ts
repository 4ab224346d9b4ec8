// How many leads a search keeps, and how often it takes each up.

export const LEAD_KINDS = ['basin', 'group', 'size'] as const;
export type LeadKind = (typeof LEAD_KINDS)[number];

/** `patience` is in children that gain nothing. */
export const LEADS = {
  basin: { most: 32, patience: 3 },
  group: { most: 32, patience: 2 },
  size: { most: 8, patience: 2 },
  /** Scores within this share of a search's `stallTolerance` are taken for the same minimum. */
  sameScore: 0.3,
};

/** The best are drawn most often, and make way for others as they fail. */
export function leadWeight({ kind, idle }: { kind: LeadKind; idle: number }, rank: number): number {
  const wait = (2 + rank) * (1 + idle / LEADS[kind].patience);
  return 1 / (wait * Math.sqrt(wait));
}

/** Leads keep a search diverse, so its population is only the best frame. */
export const LED_SCHEDULE = {
  populationSize: 1,
  parentCount: 1,
  mutationCount: 12,
  crossoverCount: 0,
  relaxChildren: true,
  polishResult: true,
};
