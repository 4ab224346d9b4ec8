// Five energies that are no sums over pairs, for the tests and the benchmark.

const range = (count) => [...Array(count).keys()];

/** 2n atoms of a signal of n samples, one a row. */
const dictionary = (n) =>
  range(2 * n).map((a) =>
    range(n).map((i) => Math.cos((Math.PI * (i + 0.5) * a) / (2 * n) + a * a)),
  );

/** The Kraus operators of amplitude damping by 0.2 on each qubit. */
function damping(dimension) {
  if (dimension === 1) return [[[1]]];
  // prettier-ignore
  const ofOne = [[[1, 0], [0, 0.8 ** 0.5]], [[0, 0.2 ** 0.5], [0, 0]]];
  return damping(dimension / 2).flatMap((a) =>
    ofOne.map((b) => a.flatMap((x) => b.map((y) => x.flatMap((p) => y.map((q) => p * q))))),
  );
}

export const FORMULAS = {
  bargmann: (F) => {
    const T = F.gram().subsets(3);
    return T.get(0, 1).mul(T.get(1, 2)).mul(T.get(2, 0)).real().pow(2).sum();
  },
  'log-det': (F) => F.gram().abs2().logDet().neg(),
  isometry: (F) => F.gram().subsets(3).eigenvalues().sub(1).abs().max(),
  sensing: (F, { constant }) =>
    constant(dictionary(F.rows)).mmul(F).normalizeRows().gram().pairs().abs2().max(),
  damped: (F, { constant }) => {
    const fidelities = damping(F.columns).map((K) =>
      F.conj().mmul(constant(K).mmul(F.transpose())).abs2(),
    );
    const total = fidelities.reduce((a, b) => a.add(b));
    return total.offDiagonal().max();
  },
};

export const fieldOf = (name) => (name === 'sensing' ? 'real' : 'complex');
